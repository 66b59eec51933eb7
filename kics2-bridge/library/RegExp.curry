--- The regular expressions of `regex` quotations. It stands in for the package `regexp`.
module RegExp
  ( RegExp, ORegExp (..), eps, literal, alt, conc, rep, pl, anyL, bracket, negBracket
  , start, end, times, captureG
  , match, grep, grepPos, grepShow, grepShowUnique, capture
  ) where

import Data.List (inits, nub, sort, tails)

--- A sequence.
type RegExp a = [ORegExp a]

data ORegExp a
  = Nil
  | Literal a
  | Xor (RegExp a) (RegExp a)
  | Star (RegExp a)
  | Plus (RegExp a)
  | AnyLiteral
  | Bracket [Either a (a, a)]
  | NegBracket [Either a (a, a)]
  | Start (RegExp a)            -- the expression, then anything
  | End (RegExp a)              -- anything, then the expression
  | Times (Int, Int) (RegExp a)
  | Capture Int (RegExp a)

-- Each builder is told which capture groups enclose it. Only `RegExpEff` needs to know.

eps, anyL :: [Int] -> RegExp a
eps _ = [Nil]
anyL _ = [AnyLiteral]

literal :: [Int] -> a -> RegExp a
literal _ x = [Literal x]

alt, conc :: [Int] -> RegExp a -> RegExp a -> RegExp a
alt _ r s = [Xor r s]
conc _ r s = r ++ s

rep, pl :: [Int] -> RegExp a -> RegExp a
rep _ r = [Star r]
pl _ r = [Plus r]

bracket, negBracket :: [Int] -> [Either a (a, a)] -> RegExp a
bracket _ items = [Bracket items]
negBracket _ items = [NegBracket items]

start, end :: [Int] -> RegExp a -> Bool -> RegExp a
start _ r _ = [Start r]
end _ r _ = [End r]

times :: [Int] -> Int -> Int -> RegExp a -> RegExp a
times _ least most r = [Times (least, most) r]

captureG :: Int -> RegExp a -> RegExp a
captureG group r = [Capture group r]

--- Whether the expression matches the whole list.
match :: (Data a, Ord a) => RegExp a -> [a] -> Bool
match r xs = not (null (matches r xs))

--- The positions at which a match starts.
grep :: (Data a, Ord a) => RegExp a -> [a] -> [Int]
grep r xs = [i | (i, rest@(_ : _)) <- zip [0 ..] (tails xs), match [Start r] rest]

--- The first of those positions, or -1.
grepPos :: (Data a, Ord a) => RegExp a -> [a] -> Int
grepPos r xs = head (grep r xs ++ [-1])

--- The parts that match, by their start and then by their length.
grepShow, grepShowUnique :: (Data a, Ord a) => RegExp a -> [a] -> [[a]]
grepShow r xs = filter (match r) (concatMap inits (tails xs))
grepShowUnique r xs = nub (grepShow r xs)

--- The parts that each group can hold, if the whole list matches.
capture :: (Data a, Ord a) => RegExp a -> [a] -> [(Int, [[a]])]
capture r xs = [(group, [part | (g, _, part) <- found, g == group]) | group <- groups]
 where
  found = nub (concat (matches r xs))
  groups = sort (nub [group | (group, _, _) <- found])

--- A group, how far from the end of the list it starts, and what it holds.
type Captured a = (Int, Int, [a])

--- A way to match a prefix: what is captured, the length of the prefix, and the rest.
type Way a = ([Captured a], Int, [a])

matches :: Ord a => RegExp a -> [a] -> [[Captured a]]
matches r xs = [groups | (groups, _, []) <- ways r xs]

ways :: Ord a => RegExp a -> [a] -> [Way a]
ways []      xs = [([], 0, xs)]
ways (o : r) xs = waysOfOne o xs `andThen` ways r

andThen :: [Way a] -> ([a] -> [Way a]) -> [Way a]
andThen firsts next =
  [(groups ++ more, n + m, rest) | (groups, n, xs) <- firsts, (more, m, rest) <- next xs]

waysOfOne :: Ord a => ORegExp a -> [a] -> [Way a]
waysOfOne o xs = case o of
  Nil              -> ways [] xs
  Literal x        -> one (== x)
  AnyLiteral       -> one (const True)
  Bracket items    -> one (isAmong items)
  NegBracket items -> one (not . isAmong items)
  Xor r s          -> ways r xs ++ ways s xs
  Star r           -> ways [] xs ++ (advancing r `andThen` waysOfOne o)
  Plus r           -> ways (r ++ [Star r]) xs
  Start r          -> ways (r ++ [Star [AnyLiteral]]) xs
  End r            -> [way | way@(_, _, []) <- ways (Star [AnyLiteral] : r) xs]
  Capture group r  ->
    [((group, length xs, take n xs) : inner, n, rest) | (inner, n, rest) <- ways r xs]
  Times (least, most) r
    | most <= 0 -> if least <= 0 then ways [] xs else []
    | least > 0 -> ways r xs `andThen` waysOfOne (Times (least - 1, most - 1) r)
    | otherwise -> ways [] xs ++ (advancing r `andThen` waysOfOne (Times (0, most - 1) r))
 where
  one isFit = [([], 1, drop 1 xs) | x <- take 1 xs, isFit x]
  -- A repetition that took nothing could go on for ever.
  advancing r = [way | way@(_, n, _) <- ways r xs, n > 0]

isAmong :: Ord a => [Either a (a, a)] -> a -> Bool
isAmong items x = any (either (== x) (\(low, high) -> low <= x && x <= high)) items
