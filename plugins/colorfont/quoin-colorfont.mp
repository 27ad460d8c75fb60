% MetaPost's side of Quoin's colorfont plugin. It needs plain.mp, and an instance whose runscript runs Lua.
if known colorfont_loaded_: endinput fi
boolean colorfont_loaded_; colorfont_loaded_ := true;

% A value as Lua reads it. Every byte of a string is escaped.
vardef colorfont_lua_(expr value) =
  if unknown value: "nil"
  elseif string value:
    ditto
    for i = 1 upto length value: & "\" & substring (1,4) of decimal (1000 + ASCII substring (i-1,i) of value) endfor
    & ditto
  elseif boolean value: if value: "true" else: "false" fi
  else: decimal value
  fi
enddef;

def colorfont_call_(expr call) =
  runscript("local colorfont = require('colorfont') mp.print(" & call & " or ' ')")
enddef;

def colorfont_transformed_(expr a, b, c, d) =
  transformed begingroup
    save T; transform T;
    xxpart T = a; yxpart T = b; xypart T = c; yypart T = d; xpart T = ypart T = 0;
    T
  endgroup
enddef;

vardef svgpicture(expr file) =
  colorfont_call_("colorfont.svgpicture(" & colorfont_lua_(file) & ")")
enddef;

vardef svgglyph(expr file, character) =
  colorfont_call_("colorfont.svgglyph(" & colorfont_lua_(file) & "," & colorfont_lua_(character) & ")")
enddef;

vardef colorfont_register_(expr action)(text keys) =
  colorfont_call_("colorfont." & action & "{"
    forsuffixes key = keys: & str key & "=" & colorfont_lua_(key) & "," endfor & "}");
enddef;

vardef registerglyphs(text settings) =
  save name, units, width, height, depth, usecolor;
  string name; boolean usecolor;
  settings;
  colorfont_register_("registerglyphs")(name, units, width, height, depth, usecolor);
enddef;

vardef registerglyph(text settings) =
  save category, unicode, code, width, height, depth;
  string category, code;
  settings;
  colorfont_register_("registerglyph")(category, unicode, code, width, height, depth);
enddef;

% A parameter of the font whose glyph is being drawn: a string or a number, as the default is.
vardef glyphoption(expr key, default) =
  save given; string given;
  given = "colorfont.option(" & colorfont_lua_(key) & ")";
  if string default:
    colorfont_call_("colorfont.quote(" & given & " or " & colorfont_lua_(default) & ")")
  else:
    colorfont_call_("('(%.10f)'):format(tonumber(" & given & " or '') or " & colorfont_lua_(default) & ")")
  fi
enddef;
