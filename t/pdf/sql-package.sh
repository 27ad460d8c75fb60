#!/bin/bash
# The quoin-sql package, on SQLite.
. "$TOP/t/support/optional.sh"
needs_plugins sql sqlite

cat >fill.lua <<'END'
optional.sqlite.initialize()
local db = assert(optional.sqlite.open("test.db", { write = true }))
db:execute("create table t (id integer primary key, words text, data blob)")
for id, words in ipairs({ [[50% & \bad_{]], [[}\directlua{print("RAN")}#1 ~$x^^41$]], [[a--b,,c ''d`` <<e>> |?`]] }) do
  db:execute("insert into t values (?, ?, ?)", id, words, optional.sqlite.blob("\255" .. id))
end
db:execute("insert into t values (4, null, null), (5, 'line' || char(10, 10) || 'Żółć', null)")
END
"$LUA" --enable-library=sqlite fill.lua
first='50% & \bad_{'
# shellcheck disable=SC2016
second='}\directlua{print("RAN")}#1 ~$x^^41$'
third="a--b,,c ''d\`\` <<e>> |?\`"

typeset_plain plain --enable-library=sqlite <<'END'
\input quoin-sql \nopagenumbers
\sqlopen{test.db}
\sqlforeach{select * from t where id < 5}{\sqlrownumber:\sqlifnull{words}{none}{\sqlvalue{words}}\par}
\bye
END
is "plain TeX typesets each value as that text" "$status $(pdf_text plain.pdf)" \
    "0 1:$first 2:$second 3:$third 4:none"

cat >latex.tex <<'END'
\documentclass{article}
\usepackage{quoin-sql}
\usepackage{hyperref}
\pagestyle{empty}
\sqlopen{test.db}
\begin{document}
\tableofcontents\newpage
\sqlforeach{select * from t where words is not null}{\section{\sqlvalue{words}}}\newpage
\begin{tabular}{ll}
\hline
\sqlforeach{select * from t where id in (1, 5)}{\sqlvalue{id} \MakeUppercase{\sqlvalue{words}} & \\}
\hline
\end{tabular}
\end{document}
END
for pass in first second; do
    run "$LATEX" --interaction=nonstopmode --enable-library=sqlite latex.tex
    is "LaTeX's $pass pass has no error" "$status" 0
done
unlike "no value runs, even from the table of contents" "$output" '^RAN|RAN$'
unlike "hyperref has no complaint" "$output" 'Token not allowed'
page() { pdftotext -layout -f "$1" -l "$1" latex.pdf - | tr -s ' \n\f' ' ' | sed 's/^ //; s/ $//'; }
is "which has them as text" "$(page 1)" "Contents 1 $first 2 2 $second 2 3 $third 2 4 line Żółć 2"
is "as the headings do" "$(page 2)" "1 $first 2 $second 3 $third 4 line Żółć"
is "a loop makes the rows of a table" "$(page 3)" '1 50% & \BAD_{ 5 LINE ŻÓŁĆ'
like "a bookmark has the text too" "$(qpdf --json --json-key=outlines latex.pdf)" '"title": "50% & \\\\bad_\{"'

typeset_plain bound --enable-library=sqlite <<'END'
\input quoin-sql \nopagenumbers
\sqlopen[name=file]{test.db} \sqlopen{:memory:}
\def\hostile{'); drop table copy; --}
\sqlexecute{create table copy (a, b, c)}
\sqlexecute{insert into copy values (\sqltext{\hostile}, \sqlnumber{7}, null)}
\sqlforeach[database=file]{select * from t}{\sqlexecute{insert into copy values (\sqlvalue{words}, \sqlvalue{id}, \sqlvalue{data})}}
\sqlforeach{select group_concat(typeof(a) || '/' || typeof(b) || '/' || typeof(c), ' ') as types from copy where b in (1, 4, 7)}{\sqlvalue{types}\par}
\sqlforeach[database=file]{select * from t where words like '50\%\%'}{%
  \sqlforeach{select b from copy where a = \sqlvalue{words} or a = \sqltext{\sqlvalue{words}} and c = \sqlvalue{data}}{\sqlvalue{id}=\sqlvalue{b}}}
\count1=0 \sqlforeach{with recursive c(n) as (select 1 union all select n + 1 from c limit 20000) select n from c}{\advance\count1 by\sqlraw{n}\relax}
\the\count1 \sqlclose \sqlclose[database=file]
\bye
END
is "values in a statement are bound with their types, and loops nest and run long" "$status $(pdf_text bound.pdf)" \
    '0 text/integer/null text/integer/blob null/integer/null 1=1 200010000'

typeset_plain faults --enable-library=sqlite <<'END'
\input quoin-sql \nopagenumbers
\sqlforeach{select 1}{wrong} \sqlopen{absent.db} \sqlopen{test.db} \sqlvalue{id}
\sqlforeach{select nothing_here from t}{wrong}
\sqlforeach{select * from t where id = 1}{\sqlvalue{wrods}\sqlvalue{data}Still here.}
\bye
END
like "a loop needs a database" "$output" 'Package quoin-sql Error: no database is open'
like "a missing file is named" "$output" "cannot open the database .absent.db'"
like "a value needs a loop" "$output" "column .id' is asked for outside"
like "SQL's errors are TeX's" "$output" 'Error: no such column: nothing_here'
like "a misspelt column is named" "$output" "no column .wrods'"
like "a blob is not text" "$output" "column .data' holds bytes"
is "the document goes on" "$status $(pdf_text faults.pdf)" '1 Still here.'

run "$TEX" --interaction=nonstopmode plain.tex
like "with the library off, the error says how to enable it" "$output" 'quoin-sql Error: .*--enable-library=sqlite'

done_testing
