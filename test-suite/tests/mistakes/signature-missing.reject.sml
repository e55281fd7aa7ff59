signature Q = sig val isEmpty: 'a list -> bool end
structure Q: Q = struct fun isempty xs = null xs end
