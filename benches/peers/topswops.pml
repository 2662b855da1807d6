/* tests/conformance/speed/topswops.trick: one state and one transition for each order. The game is played on a hidden
   copy in the step that makes the order. It checks the bound, but does not look for a game that reaches it. */
byte p[10], done; hidden byte d[10], i, j, t, steps;
#define turn(cards) do :: i<j -> t=cards[i]; cards[i]=cards[j]; cards[j]=t; i++; j-- :: else -> break od
active proctype topswops() {
  d_step { for (i : 0 .. 9) { p[i]=i+1 }; skip };
end:
  do
  :: d_step { !done ->
       i=9; do :: i>0 && p[i-1]>p[i] -> i-- :: else -> break od;
       if
       :: i==0 -> done=1
       :: else -> j=9; do :: p[j]<p[i-1] -> j-- :: else -> break od; t=p[i-1]; p[i-1]=p[j]; p[j]=t; j=9; turn(p)
       fi;
       for (i : 0 .. 9) { d[i]=p[i] };
       steps=0;
       do :: d[0]!=1 -> i=0; j=d[0]-1; turn(d); steps++ :: else -> break od;
       assert(steps<=38)
     }
  od
}
