-- Inputs of the user's own types: trees, records, infix constructors, strings and floats.
-- violated: post insert
-- violated: post birthday
-- violated: post simplify
-- violated: post login
-- violated: post mean
data Tree = Leaf | Node Tree Int Tree

toList :: Tree -> [Int]
toList Leaf         = []
toList (Node l x r) = toList l ++ x : toList r

ascending :: [Int] -> Bool
ascending xs = and (zipWith (<) xs (drop 1 xs))

insert'pre :: Int -> Tree -> Bool
insert'pre _ t = ascending (toList t)

insert'post :: Int -> Tree -> Tree -> Bool
insert'post x _ r = x `elem` toList r && ascending (toList r)

insert :: Int -> Tree -> Tree
insert x Leaf = Node Leaf x Leaf
insert x (Node l y r) | x < y     = Node (insert x l) y r
                      | otherwise = Node l y (insert x r)

data Person = Person { name :: String, age :: Int }

birthday'post :: Person -> Person -> Bool
birthday'post _ r = age r > 0

birthday :: Person -> Person
birthday p = p { age = age p + 1 }

infixl 6 :+
infixl 7 :*
data Expr = Num Int | Expr :+ Expr | Expr :* Expr

value :: Expr -> Int
value (Num n)  = n
value (a :+ b) = value a + value b
value (a :* b) = value a * value b

simplify'post :: Expr -> Expr -> Bool
simplify'post e r = value e == value r

simplify :: Expr -> Expr
simplify e = case e of
  (a :+ b) :* c -> a :+ b :* c
  _             -> e

login'post :: String -> String -> Bool -> Bool
login'post _ password r = not r || not (null password)

login :: String -> String -> Bool
login user password = user == "operator \"x\"" || password == "secret"

mean'post :: Float -> Float -> Float -> Bool
mean'post a _ r = r >= a

mean :: Float -> Float -> Float
mean a b = (a + b) / 2
