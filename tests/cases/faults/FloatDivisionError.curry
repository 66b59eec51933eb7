-- On PAKCS a float primitive can end in an error, so a contract with one may have no value.
-- kept: post y
y'post :: Float -> Float -> Bool
y'post x _ = 1.0 / x <= 0.0 || 1.0 / x > 0.0

y :: Float -> Float
y x = x
