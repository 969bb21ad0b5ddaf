%opa
// aⁿbⁿ or aⁿcⁿ: the automaton guesses which at the first a.
%matrix
   a  b  c  #
a  <  =  =  .
b  .  >  .  >
c  .  .  >  >
#  <  .  .  =
%initial s
%final f
push s a -> B
push s a -> C
push B a -> B
push C a -> C
shift B b -> B
shift C c -> C
pop B B -> B
pop C C -> C
pop B s -> f
pop C s -> f
