-- Substitution in first-order terms.
-- proved if: pre substitute
-- proved if: post substitute
data Term v = Var v | App String [Term v]

variables :: Term v -> [v]
variables (Var v)    = [v]
variables (App _ ts) = concatMap variables ts

substitute'pre :: Eq v => v -> Term v -> Term v -> Bool
substitute'pre v by _ = v `notElem` variables by

substitute'post :: Eq v => v -> Term v -> Term v -> Term v -> Bool
substitute'post v _ _ t = v `notElem` variables t

substitute :: Eq v => v -> Term v -> Term v -> Term v
substitute v by (Var w)    = if v == w then by else Var w
substitute v by (App f ts) = App f (map (substitute v by) ts)
