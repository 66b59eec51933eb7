-- A vending machine as a fold over events: credit and stock never go negative.
-- proved: all
-- run: session [Coin 50, Coin 100, Buy, Buy] => Machine {credit = 30, stock = 4}
data Machine = Machine { credit :: Int, stock :: Int }
  deriving Show

data Event = Coin Int | Buy | Refund | Refill

price :: Int
price = 120

healthy :: Machine -> Bool
healthy m = credit m >= 0 && stock m >= 0

step'pre :: Machine -> Event -> Bool
step'pre m _ = healthy m

step'post :: Machine -> Event -> Machine -> Bool
step'post _ _ m = healthy m

step :: Machine -> Event -> Machine
step m event = case event of
  Coin c | c `elem` [10, 20, 50, 100]       -> m { credit = credit m + c }
  Buy    | credit m >= price && stock m > 0 -> Machine (credit m - price) (stock m - 1)
  Refund                                    -> m { credit = 0 }
  Refill                                    -> m { stock = 5 }
  _                                         -> m

session'post :: [Event] -> Machine -> Bool
session'post _ m = healthy m

session :: [Event] -> Machine
session = foldl step (Machine 0 5)
