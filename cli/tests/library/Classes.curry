-- Default methods, monoids, functors and monads.
import Control.Applicative
import Control.Monad
import Data.Either
import Data.Function
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.Maybe
import Data.Monoid

-- Ordered by the number alone, so that ties show which operand a default picks.
data Keyed = Keyed Int Char
  deriving Show

instance Eq Keyed where
  Keyed a _ == Keyed b _ = a == b

instance Ord Keyed where
  Keyed a _ <= Keyed b _ = a <= b

newtype Reversed = Reversed Int
  deriving (Eq, Show)

instance Ord Reversed where
  compare (Reversed a) (Reversed b) = compare b a

newtype Parser a = Parser { parse :: String -> Maybe (a, String) }

instance Functor Parser where
  fmap f p = Parser (fmap (\(x, rest) -> (f x, rest)) . parse p)

instance Applicative Parser where
  pure x = Parser (\s -> Just (x, s))
  p <*> q = Parser (\s -> parse p s >>= \(f, rest) -> parse (fmap f q) rest)

instance Alternative Parser where
  empty = Parser (const Nothing)
  p <|> q = Parser (\s -> parse p s <|> parse q s)

digit :: Parser Char
digit = Parser (\s -> if any isDigit (take 1 s) then Just (head s, tail s) else Nothing)

main :: IO ()
main = orders >> sums >> monoids >> functors >> monads

one :: Int
one = 1

orders :: IO ()
orders = do
  putStrLn "# order"
  print [f (Keyed 1 'a') (Keyed 1 'b') | f <- [min, max]]
  print [[f (Keyed a 'a') (Keyed 2 'b') | a <- [1, 2, 3]] | f <- [(<), (>), (>=), (/=)]]
  print [[f (Reversed a) (Reversed 2) | a <- [1, 2, 3]] | f <- [(<), (<=), (>), (>=)]]
  print [compare a "ab" | a <- ["", "a", "ab", "abc", "b"]]
  print [compare Nothing (Just 'a'), compare (Right 'a') (Left 'b'), compare True False, compare LT GT, compare () ()]
  print [compare ('a', 'b', 'c', 'd', x) ('a', 'b', 'c', 'd', 'e') | x <- "def"]
  print [('a', 'b', 'c', 'd', 'e', x) == ('a', 'b', 'c', 'd', 'e', 'f') | x <- "fg"]
  print ([one] === [1], Just 'a' /== Nothing, (0.5 :: Float, ()) === (0.5, ()), eqString "a" "ab")

sums :: IO ()
sums = do
  putStrLn "# Maybe, Either, functions"
  print (map isJust ms, map isNothing ms, map (fromMaybe 0) ms, catMaybes ms, map maybeToList ms)
  print (fromJust (Just one), map listToMaybe ["", "ab"], mapMaybe listToMaybe ["a", "", "bc"])
  print (lefts es, rights es, partitionEithers es, map isLeft es, map isRight es)
  print (fromLeft (head es), fromRight (es !! 1), map (either id ord) es)
  print (on (+) length "a" "bc", fix (\f n -> if n == 0 then one else n * f (n - 1)) 5)
  print (curry fst 'a' 'b', uncurry (+) (one, 2), flip (-) one 3, ifThenElse False 'a' 'b', asTypeOf 2 one)
 where ms = [Just one, Nothing]
       es = [Left one, Right 'a', Left 2]

monoids :: IO ()
monoids = do
  putStrLn "# monoids"
  print (mconcat ["a", "b"], mconcat [EQ, GT, LT], mconcat [Nothing, Just "a", Just "b"], mappend ("a", LT) ("b", GT))
  print (mconcat [take 1, reverse] "abc", mempty :: (String, (), Ordering, Maybe String, String))
  print (mconcat (map Sum [one .. 4]), mconcat (map Product [one .. 4]), mconcat (map All [True, False]), mconcat (map Any [True, False]))
  print (mconcat (map First [Nothing, Just 'a', Just 'b']), mconcat (map Last [Just 'a', Just 'b', Nothing]))
  print (Sum one >>= Sum . succ, pure succ <*> Product one, fmap succ (First (Just one)), Last (Just one) >> Last (Just 'a'))
  mappend (putStr "a" >> return "c") (putStr "b" >> return "d") >>= putStrLn

functors :: IO ()
functors = do
  putStrLn "# functors"
  print (succ <$> "ab", 'x' <$ Just one, fmap succ (Right 'a' :: Either () Char), fmap succ length "a")
  print ([succ, pred] <*> "bx", "ab" *> "cd", "ab" <* "cd", liftA2 (,) "ab" "c", ((,) <*> length) "ab")
  print (Just 'a' <* Just 'b', Just 'a' *> Nothing :: Maybe (), empty <|> Just 'a', "a" <|> "b")
  print (liftA succ (Just one), liftA3 (,,) "a" "bc" "d", sequenceA ["ab", "cd"], sequenceA_ [Just 'a'])
  print [parse p s | p <- [many digit, some digit], s <- ["12a", "a"]]
  print (Identity one >>= Identity . succ, fmap not (Const 'a'), getCompose (pure succ <*> Compose [Just one, Nothing]))

monads :: IO ()
monads = do
  putStrLn "# monads"
  print (do { Just x <- [Just 'a', Nothing]; [x, x] }, do { (x : _) <- Just ""; return x }, (length >>= replicate) "ab")
  print (sequence [Just one, Nothing], mapM halve [2, 4], mapM_ halve [3], forM [2] halve, sequence [Left 'a', Right (), Left 'b'])
  print (halve =<< Just 4, (halve >=> halve) 4, (halve <=< halve) 6, join ["a", "bc"], void "ab")
  print (liftM2 (,) "ab" "c", liftM3 (,,) "a" "b" "cd", [succ] `ap` "ab", forever Nothing :: Maybe ())
  print (filterM (const [True, False]) "ab", replicateM 2 "ab", replicateM (-1) "a", replicateM_ 2 "ab")
  print (foldM (\a x -> halve (a + x)) 0 [2, 3], foldM_ (\a x -> halve (a + x)) 0 [1], zipWithM (\a b -> halve (a + b)) [1, 2] [3, 4, 5])
  print (mapAndUnzipM (\x -> Just (x, ord x)) "ab")
  zipWithM_ (\c n -> when (n > one) (putChar c) >> unless (n > one) (putChar '-')) "abc" [1 ..]
  forM_ "\n" putChar
 where halve n = if even n then Just (n `div` 2 :: Int) else Nothing
