signature STACK = sig val push: 'a * 'a list -> 'a list end
structure Stack: STACK = struct fun push x s = x :: s end
