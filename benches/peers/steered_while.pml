/* benches/tricks/steered_while.trick. It checks the formula, but not that every play can end. */
byte d[10]; hidden byte c[10], i, k, t;
#define MORE (d[0]+d[1]+d[2]>6)
#define OK assert(MORE || d[0]==1 || d[1]==1 || d[2]==1)
active proctype steered_while() {
  d_step { for (i : 0 .. 9) { d[i]=10-i }; skip };
end:
  do
  :: d_step { MORE -> k=d[0]; for (i : 0 .. 9) { c[i]=d[i] }; for (i : 0 .. 9) { d[i]=c[(i+k)%10] }; OK }
  :: d_step { MORE -> i=0; k=d[1]-1; do :: i<k -> t=d[i]; d[i]=d[k]; d[k]=t; i++; k-- :: else -> break od; OK }
  :: d_step { MORE -> t=d[0]; if :: t>d[2] -> d[0]=d[1]; d[1]=t :: else -> d[0]=d[1]; d[1]=d[2]; d[2]=d[3]; d[3]=t fi; OK }
  od
}
