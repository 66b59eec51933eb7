-- The paper's derivations: rule Or for `coin`; Let, Select and PrimOp for `fac`; and for `g`,
-- nothing from the lazy argument.
coin :: Int
coin = 1 ? 2

fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)

g :: Int -> [Int]
g x = [fac x]
