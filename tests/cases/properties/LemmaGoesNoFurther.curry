-- A property is a lemma only as far as it goes: up to `==`, under its condition, and for lawful instances.
-- kept: post suits
-- kept: post counted
-- run: suits [Card 1 1] => violation post suits
-- run: counted (-1) => violation post counted
-- run: unlawful => violation post snoc
import Test.Prop

data Card = Card Int Int deriving Show

instance Eq Card where
  Card r _ == Card s _ = r == s

suit :: Card -> Int
suit (Card _ s) = s

plain :: [Card] -> [Card]
plain []              = []
plain (Card r _ : cs) = Card r 0 : plain cs

plainIsEqual :: [Card] -> Prop
plainIsEqual cs = plain cs -=- cs

suits'post :: [Card] -> [Int] -> Bool
suits'post cs r = r == map suit cs

suits :: [Card] -> [Int]
suits cs = map suit (plain cs)

count :: Int -> Int
count n = if n <= 0 then 0 else 1 + count (n - 1)

countsUp :: Int -> Prop
countsUp n = n >= 0 ==> count n -=- n

counted'post :: Int -> Int -> Bool
counted'post n r = r == n

counted :: Int -> Int
counted n = count n

data Never = Never

instance Eq Never where
  _ == _ = False

hasLast :: Eq a => a -> [a] -> Prop
hasLast x xs = always (x `elem` (xs ++ [x]))

snoc'post :: Eq a => a -> [a] -> [a] -> Bool
snoc'post x _ r = x `elem` r

snoc :: Eq a => a -> [a] -> [a]
snoc x xs = xs ++ [x]

unlawful :: [Never]
unlawful = snoc Never []
