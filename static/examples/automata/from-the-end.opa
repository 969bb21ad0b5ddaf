%opa
// The 24th letter from the end is an a. Guessing it takes 25 states; not guessing takes 2^24.
%matrix
   a  b
a  >  >
b  >  >
%initial 0
%final 24
push 0 a -> 0
push 0 b -> 0
pop 0 0 -> 0
push 0 a -> 1
pop 1 0 -> 1
push 1 a -> 2
push 1 b -> 2
pop 2 1 -> 2
push 2 a -> 3
push 2 b -> 3
pop 3 2 -> 3
push 3 a -> 4
push 3 b -> 4
pop 4 3 -> 4
push 4 a -> 5
push 4 b -> 5
pop 5 4 -> 5
push 5 a -> 6
push 5 b -> 6
pop 6 5 -> 6
push 6 a -> 7
push 6 b -> 7
pop 7 6 -> 7
push 7 a -> 8
push 7 b -> 8
pop 8 7 -> 8
push 8 a -> 9
push 8 b -> 9
pop 9 8 -> 9
push 9 a -> 10
push 9 b -> 10
pop 10 9 -> 10
push 10 a -> 11
push 10 b -> 11
pop 11 10 -> 11
push 11 a -> 12
push 11 b -> 12
pop 12 11 -> 12
push 12 a -> 13
push 12 b -> 13
pop 13 12 -> 13
push 13 a -> 14
push 13 b -> 14
pop 14 13 -> 14
push 14 a -> 15
push 14 b -> 15
pop 15 14 -> 15
push 15 a -> 16
push 15 b -> 16
pop 16 15 -> 16
push 16 a -> 17
push 16 b -> 17
pop 17 16 -> 17
push 17 a -> 18
push 17 b -> 18
pop 18 17 -> 18
push 18 a -> 19
push 18 b -> 19
pop 19 18 -> 19
push 19 a -> 20
push 19 b -> 20
pop 20 19 -> 20
push 20 a -> 21
push 20 b -> 21
pop 21 20 -> 21
push 21 a -> 22
push 21 b -> 22
pop 22 21 -> 22
push 22 a -> 23
push 22 b -> 23
pop 23 22 -> 23
push 23 a -> 24
push 23 b -> 24
pop 24 23 -> 24
