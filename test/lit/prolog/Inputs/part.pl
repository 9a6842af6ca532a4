:- op(700, xfx, likes).
nested @ X likes X <=> fail.
