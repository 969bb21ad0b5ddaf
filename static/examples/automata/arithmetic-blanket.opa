%opa
// The four-state automaton with no # row or column, as the paper draws it.
%matrix
   +  *  (  )  e
+  >  <  <  >  <
*  >  >  <  >  <
(  <  <  <  =  <
)  >  >  .  >  .
e  >  >  .  >  .
%initial q0
%final q1 q3
push q0 e -> q1
push q0 ( -> q2
push q1 + -> q0
push q1 * -> q0
push q2 e -> q3
push q2 ( -> q2
push q3 + -> q2
push q3 * -> q2
shift q3 ) -> q3
// pop CURRENT STACKED -> NEXT
pop q1 q0 -> q1
pop q1 q1 -> q1
pop q3 q0 -> q3
pop q3 q1 -> q3
pop q3 q2 -> q3
pop q3 q3 -> q3
