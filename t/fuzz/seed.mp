beginfig(1); path p; p = (0,0){up}..tension 1.2 and atleast 1..(20,30)..controls (1,2) and (3,4)..{curl 2}(50,0)--cycle;
draw p withpen pencircle xscaled 3 rotated 30 dashed evenly withcolor (1,0,0,0); fill reverse p shifted (1,1);
show arclength p, arctime 9 of p, subpath (1.5,-4) of p, p intersectiontimes fullcircle, directiontime up of p;
clip currentpicture to unitsquare scaled 9; setbounds currentpicture to p; show llcorner currentpicture; endfig;
numeric a[], b.c; a1 + 2a2 = b.c; 3a1 - a2 = 4; b.c = .5[a1, 7]; pair z[]; z1 = whatever[(0,0),(1,2)] = z2 + (1,0);
transform t; origin transformed t = (1,1); up transformed t = left; xxpart t = 2; yxpart t = 1; show t, inverse t;
showdependencies; showvariable a, z; show mlog 2, mexp 3, sqrt 2, 3++4, 5+-+4, sind 30, angle (1,2), floor 2.5;
tracingall; color c; c = .3red + (a3,0,1); show c, redpart c, known c, uniformdeviate 1, 1/0, odd 3;
vardef f@#(expr x)(suffix s)(text t) primary y = save u; u := x; for i = t: + i endfor + y + length str @# enddef;
show f.a1(1)(b)(1,2) 3; primarydef a op b = a*b enddef; let plus = +; def g expr a of b = quote a enddef;
for i = 1 step 2 until 9: exitif i > 5; if i = 1: show i; elseif true: message "a"; else: fi endfor
forsuffixes s = a, b1: show s; endfor begingroup interim linecap := butt; newinternal n; n := 1; endgroup;
string s; s = "ab" & char 99 & decimal 1.5; show substring (2,0) of s, ASCII s, hex "ff", oct "7", s < "b";
scantokens "show 1"; expandafter show scantokens "2"; delimiters << >>; outer x; inner x; errmessage s;
pen q; q = makepen ((0,0)--(3,1)--(1,4)--cycle); show penoffset up of q, makepath q, envelope q of fullcircle;
show turningnumber fullcircle, point 1 of fullcircle, precontrol 9 of unitsquare, buildcycle(fullcircle, unitsquare);
picture v; v = image(draw (0,0)--(9,9) withprescript "a"; addto currentpicture doublepath origin withpen pensquare);
for e within v: show stroked e, pathpart e, penpart e, dashpart e, colormodel e, prescriptpart e; endfor
beginfig(2); drawarrow origin..(9,9) dashed dashpattern(on 1 off 2); draw v slanted 1 zscaled (1,2); endfig;
show "a" infont "cmr10"; special "x"; write "a" to "out"; show readfrom "out"; btex a etex; runscript "1";
