% Dice and dominoes, as glyphs. Neither sets a colour of its own unless an option asks, so they take the text's.

% The pips of a face whose lower left corner is at the origin, 8 units a side.
def pips(expr count)(text look) =
  for place = if odd count: (0,0), fi
      if count > 1: (-1,-1), (1,1), fi
      if count > 3: (-1,1), (1,-1), fi
      if count > 5: (-1,0), (1,0) fi:
    fill fullcircle scaled 1.6 shifted ((4,4) + 2.1place) look;
  endfor
enddef;

def tile(expr w, h) =
  ((1,0) -- (w-1,0){right} .. {up}(w,1) -- (w,h-1){up} .. {left}(w-1,h) --
   (1,h){left} .. {down}(0,h-1) -- (0,1){down} .. {right}cycle)
enddef;

vardef piece(expr w)(text marks) =
  pickup pencircle scaled .5;
  if glyphoption("style", "open") = "solid":
    filldraw tile(w, 8);
    draw image(marks) withcolor white;
  else:
    draw tile(w, 8);
    draw image(marks);
  fi
  currentpicture := currentpicture shifted (.75,0);
enddef;

def die(expr count) = piece(8)(pips(count)()) enddef;
def spoiled = piece(8)(draw (2,2) -- (6,6); draw (2,6) -- (6,2)) enddef;
def domino(expr a, b) = piece(16)(pips(a)(); draw (8,1) -- (8,7); pips(b)(shifted (8,0))) enddef;
def upright = currentpicture := currentpicture rotated -90 shifted (.75,16.75) enddef;

registerglyphs(name = "dice"; units = 11; width = 9.5; height = 8.25; depth = .25);
for face = 1 upto 6:
  registerglyph(category = "dice"; unicode = 9855 + face; code = "die(" & decimal face & ")");
endfor
registerglyph(category = "dice"; unicode = 9746; code = "spoiled");

registerglyphs(name = "dominoes"; units = 11; depth = .25);
for a = 0 upto 6: for b = 0 upto 6:
  registerglyph(category = "dominoes"; unicode = 127025 + 7a + b; width = 17.5; height = 8.25;
    code = "domino(" & decimal a & "," & decimal b & ")");
  registerglyph(category = "dominoes"; unicode = 127075 + 7a + b; width = 9.5; height = 16.25;
    code = "domino(" & decimal a & "," & decimal b & "); upright");
endfor endfor
