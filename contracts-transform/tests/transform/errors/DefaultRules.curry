both True True = True
both'default False _ = False
both'default _ False = False

late 0 = id
late'default _ x = x

op_x2B2B'pre _ _ = True
op_x2b2b'pre _ _ = True
a ++ _ = a
