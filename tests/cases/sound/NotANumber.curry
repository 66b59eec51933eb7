-- Equality on Float is not reflexive, and equal floats need not be the same.
-- kept: post copy
-- kept: pre positive in inverse
-- run: copy [0.0 / 0.0] => violation post copy
-- run: inverse (negate 0.0) => violation pre positive
copy'post :: [Float] -> [Float] -> Bool
copy'post xs ys = xs == ys

copy :: [Float] -> [Float]
copy xs = xs

positive'pre :: Float -> Bool
positive'pre x = x > 0.0

positive :: Float -> Float
positive x = x

inverse :: Float -> Float
inverse x = if x == 0.0 && 1.0 / 0.0 > (0.0 :: Float) then positive (1.0 / x) else 1.0
