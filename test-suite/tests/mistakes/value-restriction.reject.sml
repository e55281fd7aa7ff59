val reverseAll = map rev
val a = reverseAll [[1]]
val b = reverseAll [["a"]]
