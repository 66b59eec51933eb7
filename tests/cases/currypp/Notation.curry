-- A value prints as a derived `Show` instance would print it, though none of these types has one.
-- run: Just (rename "" (Account "bob" (-3))) => Just (Account {owner = "", balance = -3})
-- run: (-1) :> 2 :> End => -1 :> (2 :> End)
-- run: Just (Leaf 1 :+ Leaf 2 :* Leaf 3) => Just (Leaf 1 :+ Leaf 2 :* Leaf 3)
-- run: (Leaf 1 :+ Leaf 2) :* Leaf 3 => (Leaf 1 :+ Leaf 2) :* Leaf 3
-- run: [Age 7] => [Age {years = 7}]

infixr 5 :>
infixl 6 :+
infixl 7 :*

data Account = Account { owner :: String, balance :: Int }

data Stream = End | Int :> Stream

data Sum = Leaf Int | Sum :+ Sum | Sum :* Sum

newtype Age = Age { years :: Int }

rename :: String -> Account -> Account
rename name account = account { owner = name }
