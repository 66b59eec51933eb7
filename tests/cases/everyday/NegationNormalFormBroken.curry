-- What stands under two negations is left as it is.
-- violated: post normalise
-- run: normalise (Not (Not (Implies (Atom 1) (Atom 2)))) => violation post normalise
data Formula = Atom Int | Not Formula | And Formula Formula | Or Formula Formula
             | Implies Formula Formula
  deriving Show

isNormal :: Formula -> Bool
isNormal f = case f of
  Atom _       -> True
  Not (Atom _) -> True
  And p q      -> isNormal p && isNormal q
  Or p q       -> isNormal p && isNormal q
  _            -> False

normalise'post :: Formula -> Formula -> Bool
normalise'post _ f = isNormal f

normalise :: Formula -> Formula
normalise (Atom a)      = Atom a
normalise (Not p)       = negated p
normalise (And p q)     = And (normalise p) (normalise q)
normalise (Or p q)      = Or (normalise p) (normalise q)
normalise (Implies p q) = Or (negated p) (normalise q)

negated :: Formula -> Formula
negated (Atom a)      = Not (Atom a)
negated (Not p)       = p
negated (And p q)     = Or (negated p) (negated q)
negated (Or p q)      = And (negated p) (negated q)
negated (Implies p q) = And (normalise p) (negated q)
