(* Nothing reads `unread`, and so what is read from `source` does not matter either. *)
val (source, unread, shown) = (new (read ()), new (read ()), new (read ()))
val () = (set (source, 0, read ()); set (unread, 0, get (source, 1)))
val () = (set (shown, 0, read ()); write (get (shown, read ())))
