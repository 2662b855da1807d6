/* benches/tricks/steered.trick: one state for each order, and one transition for each move. */
byte d[10]; hidden byte c[10], i, k, t;
#define OK assert(d[d[0]-1]!=d[0] || d[0]==1)
active proctype steered() {
  d_step { for (i : 0 .. 9) { d[i]=i+1 }; skip };
  do
  :: d_step { k=d[0]; for (i : 0 .. 9) { c[i]=d[i] }; for (i : 0 .. 9) { d[i]=c[(i+k)%10] }; OK }
  :: d_step { i=0; k=d[1]-1; do :: i<k -> t=d[i]; d[i]=d[k]; d[k]=t; i++; k-- :: else -> break od; OK }
  :: d_step { t=d[0]; if :: t>d[2] -> d[0]=d[1]; d[1]=t :: else -> d[0]=d[1]; d[1]=d[2]; d[2]=d[3]; d[3]=t fi; OK }
  od
}
