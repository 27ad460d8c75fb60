-- The grammar of random-documents.lua. Each rule lists its choices, with " | " between them; the first is the
-- simplest.

local function rules(texts)
  local lists = {}
  for name, text in pairs(texts) do
    lists[name] = {}
    for choice in (text:gsub("\n *", " ") .. " | "):gmatch("(.-) | ") do
      choice = choice:gsub("^%(%)$", ""):gsub("\\%a+$", "%0 "):gsub("(\\%a+)<", "%1 <")
      table.insert(lists[name], choice)
    end
  end
  return lists
end

local opening = [[
\directlua{tex.enableprimitives("", tex.extraprimitives())}\pdfextension mapline{cmr10 CMR10 <cmr10.pfb}
\showboxbreadth=999 \showboxdepth=99 \tracingoutput=1 \hsize=150pt \vsize=120pt
\font\wide=cmr10 at 11pt \expandglyphsinfont\wide 30 20 5 \lpcode\wide`a=200 \rpcode\wide`e=300 \rpcode\wide`-=500
\newinsert\notes \count\notes=1000 \dimen\notes=50pt \skip\notes=4pt plus 1pt
\output={\message{[\the\outputpenalty/\topmark/\firstmark/\botmark/\botmarks1]}%
  \shipout\vbox{\box255 \box\notes\box\footins\box\topins}}
\attribute2=1 \immediate\write-1{START}
]]

local closing = [[
\par\vfill\supereject\immediate\write-1{END}\end
]]

local tame = rules({
  statement = [[<v> | <v> | <v> | <paragraph> | <paragraph> | <paragraph> | <assignment> | <assignment> | <query>]],

  number = [[0 | 1 | 2 | 3 | -1 | 7 | 50 | 200 | -150 | 1000 | 9999 | 10000 | -10000]],
  small = [[0 | 1 | 2 | 3]],
  register = [[0 | 2 | 4]],
  character = [[97 | 101 | 102 | 105 | 45 | 46 | 65 | 86]],
  length = [[0pt | 1pt | 2.5pt | -3pt | 7.77pt | 12pt | 30pt | 61pt | -20pt | 1em | 3sp | .4\hsize | \wd<register> ]],
  size = [[4pt | 9pt | 17.3pt | 40pt | 95pt | 150pt]],
  glue = [[<length> | <length> plus<stretch> | <length> minus<shrink> | <length> plus<stretch> minus<shrink>]],
  stretch = [[1pt | 5pt | 20pt | -2pt | 1fi | 1fil | 2fill | .5filll]],
  shrink = [[1pt | 5pt | 20pt | -2pt]],
  muglue = [[3mu | -2mu | 4mu plus 2mu minus 3mu | 0mu plus 1fil]],
  direction = [[TLT | TLT | TRT | TRT | RTT | LTL]],
  spec = [[() | () | () |  to<size> |  spread<length> |  to<length> |  dir <direction>  |  attr 1=<small> ]],
  rulesize = [[() |  width<length> |  height<length> |  width<size> depth<length> |  height 2pt depth 1pt width 3pt]],

  word = [[a | office | difficult | hyphenation | AVATAR | shuffle | well-known | --- | representation, | end. |
    incomprehensibilities | ``fifth'' | e | baffling\-ly | Table-tennis]],
  text = [[<word> | <word> <word> <word>  | <word> <word> <word> <word> <word> <word> ]],
  paragraph = [[<text><h*>\par | \noindent<h*><text><h*><text>\par | <text><h*><text><h*><text>\par |
    {<shape><shape>\leavevmode<text><h*><text><text><h*>\par} | <text><display><h*>\par | \noindent<display>\par]],
  shape = [[\hangindent<length>\relax | \hangafter<small>\relax | \hangafter-2 | \parshape2 <length> <size> <length>
    <size>\relax | \looseness1 | \looseness-1 | \leftskip<glue>\relax | \rightskip<glue>\relax |
    \parfillskip<glue>\relax | \emergencystretch<size>\relax | \tolerance<number>\relax | \pretolerance-1 |
    \lastlinefit500 | \adjustspacing<small>\wide | \protrudechars<small>\wide | \pardir TRT \textdir TRT |
    \interlinepenalties2 <number> <number>\relax | \widowpenalties2 <number> <number>\relax |
    \clubpenalties1 <number>\relax | \shapemode<small>\relax | \hsize<size>\relax | \tracingparagraphs1]],
  display = [[$$<m*><m>$$ | $$<m*>\eqno<m*>$$ | $$<m><m*>\leqno<m>$$ | $$<halign>$$]],

  hbox = [[\hbox{} | \hbox<spec>{<r*>} | \hbox<spec>{<text><r*>} | \hpack<spec>{<r*>}]],
  vbox = [[\vbox{} | \vbox<spec>{<v*>} | \vtop<spec>{<v*>} | \vbox<spec>{<v><v*><v>} | \tpack{<v*>}]],
  box = [[\hbox{a} | <hbox> | <hbox> | <vbox> | \box<register>\relax | \copy<register>\relax |
    \vsplit4 to<size>\relax | \vsplit4 upto<size>\relax]],
  leaders = [[\leaders | \cleaders | \xleaders | \gleaders]],
  anywhere = [[\relax | \penalty<number>\relax | <assignment> | <query> | \special{s} | \mark{<character>} |
    \marks1{<character>} | \write-1{w} | \savepos | \pdfextension literal{0 g} | \insert\notes{<v*>}]],
  v = [[\vskip<glue>\relax | <box> | <box> | <paragraph> | <anywhere> | \kern<length>\relax | \hrule<rulesize>\relax |
    \nohrule<rulesize>\relax | \vfil | \vss | \vfilneg | \moveleft<length><box> | \moveright<length><box> | <halign> |
    \unvcopy4 | \unvbox4 | \unskip | <leaders>\vbox to<size>{<v*>}\vskip<glue>\relax |
    \leaders\hrule\vskip<glue>\relax | \prevdepth<length>\relax | \nointerlineskip | \pagediscards | \splitdiscards |
    \vbox{<v*>\setbox0\lastbox\unskip\unpenalty\unkern} | {<v*>}]],
  r = [[<word> | <text> | <text> | \space | \  | \/ | <box> | <anywhere> | \hskip<glue>\relax | \kern<length>\relax |
    \hfil | \hss | \vrule<rulesize>\relax | \novrule<rulesize>\relax | \raise<length><box> | \lower<length><box> |
    $<m*><m>$ | $<m*><m><m*>$ | \discretionary{<d*>}{<d*>}{<d*>} | \discretionary penalty<number>{<d*>}{<d*>}{<d*>} |
    \- | \accent19 e | \accent127 <font>A | {<font><r*><word>} | \char<character>\relax | \unhcopy2 | \unskip |
    \unkern | \unpenalty | \setbox0\lastbox | \noboundary | \wordboundary | \boundary<small>\relax |
    \protrusionboundary<small>\relax | <leaders>\hbox to<size>{<r*>}\hskip<glue>\relax |
    \leaders\vrule\hskip<glue>\relax | {\textdir <direction> <r*>} | \vadjust{<v*>} | \spacefactor2000 |
    \setlanguage<small>\relax | <valign> | \automaticdiscretionary | \leftghost f | \rightghost i]],
  -- A letter keeps local settings from standing right after a break, where LuaTeX frees them too early.
  h = [[<r> | <r> | <r> | <r> | <text> | <text> | e\localleftbox{<d*>} | e\localrightbox{<d*>} | \break | \indent |
    e\localinterlinepenalty<number>\relax | e\localbrokenpenalty<number>\relax | \vadjust pre{<v*>}]],
  d = [[f | i | - | ff | V | \kern<length>\relax | \hbox{<word>} | \vrule width 1pt\relax]],
  font = [[\tenrm | \tenit\relax | \tenbf\relax | \wide\relax | \tentt\relax]],

  halign = [[\halign{#\cr a\cr} | \halign<to>{<tabskip>#<r>&<r>#\hfil<tabskip>&&#\cr<row><row*>} |
    \halign<to>{&\hfil#<tabskip>\cr<row*>}]],
  row = [[<r>\cr | <r*>&<r*>\cr | <r>&\omit<r>&<r*>\crcr | <r>\span<r>&<r>\cr | \omit\span\omit<text>\cr |
    \noalign{<v*>}]],
  valign = [[\valign{#\cr\hbox{a}\cr} | \valign<to>{<tabskip>#\vfil&&#\cr<v>&<v*>\cr\noalign{<r>}<v>\span<v>\cr}]],
  to = [[() | () |  to<size> |  spread<length>]],
  tabskip = [[() | \tabskip<glue>\relax]],

  atom = [[x | f | 1 | + | = | ( | , | \sum | \int | \alpha | {<m*>} | {<m*>} | \mathop{<m*>} | \mathop{f}\nolimits |
    \sum\limits | \intop | \Uvextensible<fence><delimiter> |
    \mathbin{<m>} | \mathrel{<m>} | \mathinner{<m*>} | \mathopen{<m>} | \mathpunct{<m>} |
    \sqrt{<m*>} | \hat{<m>} | \widehat{<m*>} | \overline{<m*>} | \underline{<m*>} | \vcenter<to>{<v*>} | <hbox> |
    \left<delimiter><m*>\right<delimiter> | \left<delimiter><m*>\middle<delimiter><m*>\right<delimiter> |
    \Uleft<fence><delimiter><m*>\Uright<fence><delimiter> | \Uroot 3 "70 {<m*>}{<m*>} | \Uradical 2 "70 {<m*>} |
    \Uoverdelimiter 3 "62 {<m*>} | \Uunderdelimiter 3 "62 {<m*>} | \Udelimiterover 3 "65 {<m*>} |
    \Udelimiterunder 3 "65 {<m*>} | \Uhextensible width<size> 3 "62\relax | \Umathaccent<accent>{<m*>} |
    {<m*><fraction><m*>} | \Ustack{<m*>\over<m*>} | \big<delimiter> | \mathchar"1350\relax | {\fam<small> ffi}]],
  m = [[<atom> | <atom> | <atom> | {<atom>}^{<m*>} | <atom>_{<m*>} | <atom>^{<m*>}_{<m*>} | {}<atom>' |
    <noad>\Unosuperscript{<m>} | <style> | \mskip<muglue>\relax | \mkern3mu | \nonscript\hskip<glue>\relax |
    \kern<length>\relax | \penalty<number>\relax | \mathchoice{<m>}{<m>}{<m>}{<m>} | \discretionary{}{}{} |
    \vrule<rulesize>\relax | \raise<length><hbox> | <mathsetting> | \/ | \special{m}]],
  noad = [[f | \int | \mathinner{<m*>} | \sqrt{<m*>}]], -- after an accent, \Unosuperscript upsets LuaTeX's memory
  style = [[\displaystyle | \textstyle | \scriptstyle | \scriptscriptstyle | \crampeddisplaystyle |
    \crampedtextstyle | \crampedscriptstyle]],
  delimiter = [[( | . | ] | \{ | \vert\relax | \langle\relax | / | \uparrow\relax]],
  fence = [[() |  height<size> |  height<size> depth<size> |  exact height<size> depth<size> |  axis height<size> |
     class<small> ]],
  accent = [[ 0 0 "5E | 0 3 "62 |  bottom 0 3 "65 |  fixed 0 3 "62 |  both 0 0 "5E 0 0 "7E |  overlay 0 0 "2F |
     0 3 "62 fraction 500 ]],
  fraction = [[\over | \atop | \above<length> | \overwithdelims<delimiter><delimiter> | \atopwithdelims() |
    \abovewithdelims<delimiter><delimiter><length> | \Uskewed/ | \Uskewedwithdelims/()]],
  mathsetting = [[\mathsurround<length>\relax | \mathsurroundskip<glue>\relax | \mathsurroundmode<small>\relax |
    \scriptspace<length>\relax | \nulldelimiterspace<length>\relax | \delimiterfactor<number>\relax |
    \thinmuskip<muglue>\relax | \mathscriptsmode<small>\relax | \mathnolimitsmode<small>\relax |
    \mathitalicsmode<small>\relax | \mathpenaltiesmode<small>\relax | \mathflattenmode<small>\relax |
    \mathdelimitersmode<number>\relax | \mathscriptboxmode<small>\relax | \mathdisplayskipmode<small>\relax |
    \prerelpenalty<number>\relax | \prebinoppenalty<number>\relax | \matheqnogapstep<small>500\relax |
    \matheqdirmode<small>\relax | \mathsurroundmode6\relax | \mathdefaultsmode<small>\relax |
    \<mathparameter><style>=<length>\relax | \Umathordbinspacing<style>=<muglue>\relax | \mathdir TRT ]],
  mathparameter = [[Umathaxis | Umathquad | Umathoperatorsize | Umathfractionrule | Umathfractionnumup |
    Umathradicalrule | Umathradicalkern | Umathsubshiftdown | Umathsupshiftup | Umathspaceafterscript |
    Umathlimitabovevgap | Umathoverbarrule | Umathstackvgap | Umathfractiondelsize]],

  assignment = [[\<integer>=<number>\relax | \<integer>=<number>\relax | \<mode>=<small>\relax |
    \<dimension>=<length>\relax | \<skip>=<glue>\relax | \setbox0=<box> | \global\setbox2=<hbox> |
    \global\setbox4=\vbox{<v><v*><v*>} | \wd<register>=<length>\relax | \ht<register>=<length>\relax |
    \attribute1=<small>\relax | <mathsetting> | \sfcode<character>=<small>500\relax | \efcode\wide<character>=500 |
    \hyphenation{of-fi-ce ta{p-}{}{b}le} | \hjcode<character>=<character>\relax | \count\notes=<number>\relax |
    \prehyphenchar=<character>\relax | \posthyphenchar=43\relax | \postexhyphenchar=<character>\relax |
    \advance\skip0 by<glue>\relax | \multiply\skip0 by<number>\relax | \divide\dimen0 by<number>\relax |
    \dimen0=\dimexpr(<length>+<length>)*<number>/<number>\relax | \skip0=\glueexpr<glue>*<number>\relax]],
  integer = [[linepenalty | hyphenpenalty | exhyphenpenalty | clubpenalty | widowpenalty | brokenpenalty |
    interlinepenalty | adjdemerits | doublehyphendemerits | finalhyphendemerits | pretolerance | tolerance |
    binoppenalty | relpenalty | predisplaypenalty | postdisplaypenalty | floatingpenalty | hbadness | vbadness |
    automatichyphenpenalty | explicithyphenpenalty | exceptionpenalty | predisplaygapfactor]],
  mode = [[lefthyphenmin | righthyphenmin | uchyph | hyphenationbounds | hyphenpenaltymode | automatichyphenmode |
    savingvdiscards | nospaces | noligs | nokerns | breakafterdirmode | tracingpages | compoundhyphenmode |
    discretionaryligaturemode | glyphdimensionsmode]],
  dimension = [[parindent | lineskiplimit | maxdepth | splitmaxdepth | boxmaxdepth | hfuzz | overfullrule | hoffset |
    delimitershortfall | dimen0 ]],
  skip = [[baselineskip | lineskip | parskip | topskip | splittopskip | spaceskip | xspaceskip | abovedisplayskip |
    belowdisplayshortskip | skip\notes]],
  query = [[\message{\the<quantity>} | \message{\the<quantity>} | \message{\splitfirstmark/\splitbotmark}]],
  quantity = [[\lastskip | \lastkern | \lastpenalty | \lastnodetype | \badness | \prevgraf | \pagetotal | \pagegoal |
    \pageshrink | \insertpenalties | \skip0 | \dimen0 | \ht<register> | \dp<register> | \currentgrouptype]],

  -- Only the wild rules lead to these.
  wildly = [[\global\setbox255=<box> | \global\setbox\notes=<box> | \outputbox=<small>\relax | \output={<v*>} |
    \output={\unvbox255 <v>} | \output={\shipout<box>\setbox0\box255} | \shipout<box> | \holdinginserts1 |
    \everymath{<d>} | \everydisplay{<d>} | \everycr{\noalign{}} | \aftergroup<stray> | \afterassignment<stray> |
    \pagegoal<size>\relax | \pagetotal<size>\relax | \prevgraf<number>\relax | \showlists | \showgroups |
    \showbox<register>\relax | \tracingall\tracingonline0 | \globaldefs<small>\relax | \mag<number>\relax |
    \textfont<small>=\nullfont | \scriptfont<small>=\wide | \fontdimen<small>\tenex=<length>\relax |
    \fontdimen<small>\wide=<length>\relax | \letterspacefont\wide\tenrm<number>\relax | \copyfont\wide\tenit |
    \font\wide=cmr10 at<size>\relax | \expandglyphsinfont\tenrm<number> <number> <small>\relax |
    \setfontid<small>\relax | \language<small>\relax | \patterns{1f1f 1a} | \bodydir <direction>  |
    \pagedir <direction>  | \boxdir<register> <direction>  | \linedir <direction>  | \pardirection<small>\relax |
    \pagewidth<size>\relax | \saveboxresource<register>\relax | \immediate\saveboxresource<register>\relax |
    \useboxresource<rulesize>\lastsavedboxresourceindex | \pdfextension<extension> | \pdfextension<extension> |
    \outputmode<small>\relax | \synctex1 | \fixupboxesmode1 | \insert<small>{<v*>} | \clearmarks<small>\relax |
    \marks<small>{} | \scantokens{<stray><r>} | \immediateassigned{<assignment>} | \latelua{tex.box[0] = nil}]],
  stray = [[\relax | { | } | $ | $$ | & | # | ^ | _ | \cr | \span | \omit | \noalign | \par | \endgroup | \begingroup |
    \right) | \left( | \middle/ | \eqno | \limits | \fi | \else | \endcsname | \lastbox | \endlocalcontrol |
    \Ustopmath | \Ustartdisplaymath | \Ustopdisplaymath | \leaders | \accent | \discretionary | \global | \the |
    \noexpand | \expandafter | \setbox0 | \halign | \mathchoice | \vcenter | \insert | \the\inputlineno]],
  extension = [[save\relax | restore\relax | setmatrix{<small> 0 0 <number>} | startlink<rulesize> user{} |
    startlink goto num<small>\relax | endlink\relax | dest num<small> fitr<rulesize>\relax | dest name{a} xyz\relax |
    annot<rulesize>{} | colorstack<small> push{0 g} | colorstack<small> pop\relax | thread<rulesize> num<small>\relax |
    startthread name{t} | endthread\relax | outline goto page<small>{} count<number>{o} | obj{null} |
    refobj<small>\relax | literal page{} | literal direct{} | linkstate<small>\relax]],
})

local wild = rules({
  number = [[2147483647 | -2147483647 | 1073741824 | 65536 | -65536 | 32768]],
  small = [[-1 | 4 | 9 | 255 | 256 | 65535 | 65536 | 2147483647 | -2147483647]],
  register = [[255 | 65535 | \notes | \outputbox]],
  character = [[0 | -1 | 255 | 256 | 55296 | 65535 | 1114111 | 1114112]],
  length = [[\maxdimen | -\maxdimen | 16000pt | -16000pt | 1sp | -1sp | 2\maxdimen]],
  size = [[0pt | -5pt | \maxdimen | -\maxdimen | 16000pt]],
  stretch = [[\maxdimen | -\maxdimen | 16383fil | -1fil | 0.00002filll | -16383fill]],
  shrink = [[1fil | \maxdimen | -\maxdimen]],
  muglue = [[16383mu | -16383mu plus 16383mu | 1pt]],
  anywhere = [[<wildly>]],
  v = [[<stray> | <stray> | <h> | <m> | <wildly> | <wildly> | <wildly>]],
  r = [[<stray> | <stray> | <v> | <m> | <h> | <wildly> | <wildly> | <wildly>]],
  m = [[<stray> | <stray> | <v> | <h> | <fraction> | <wildly> | <wildly>]],
  d = [[<stray> | <h> | <v>]],
  row = [[<stray> | <v>]],
  statement = [[<stray> | <wildly> | <wildly> | <wildly>]],
})

return { opening = opening, closing = closing, tame = tame, wild = wild }
