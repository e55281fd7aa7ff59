val squares = map (fn x => x * x, [1, 2, 3])
