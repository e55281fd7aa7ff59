val (get, set) = _symbol "here": (unit -> pair) * (pair -> unit);
