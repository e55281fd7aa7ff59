val identities = map (fn x => x)
val numbers = identities [1]
val strings = identities ["one"]
val reversed: 'a list -> 'a list = rev o rev
