--- Side effects in pure code, and tests that see free variables.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint, isVar, identicalVar, isGround
  , compareAnyTerm, showAnyTerm, showAnyExpression
  , readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import System.IO (hPutStrLn, stderr)

unsafePerformIO :: IO a -> a
unsafePerformIO external

--- Writes the text to standard error, as a line.
trace :: String -> a -> a
trace text x = unsafePerformIO (hPutStrLn stderr text) `seq` x

isVar, isGround :: Data a => a -> Bool
isVar x = prim_isVar $! x
isGround x = prim_isGround $!! x

prim_isVar, prim_isGround :: a -> Bool
prim_isVar, prim_isGround external

--- Whether both are the same free variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = prim_identicalVar x y

prim_identicalVar :: a -> a -> Bool
prim_identicalVar external

--- Solves the constraint as far as it can be now, and the rest whenever its
--- variables are bound.
spawnConstraint :: Bool -> a -> a
spawnConstraint external

compareAnyTerm :: a -> a -> Ordering
compareAnyTerm external

--- The normal form in prefix notation, with `_0`, `_1`, ... for free variables.
showAnyTerm, prim_showAnyTerm :: a -> String
showAnyTerm x = prim_showAnyTerm x
prim_showAnyTerm external

--- Evaluates nothing, and writes `_` for each part that is not evaluated yet.
showAnyExpression :: a -> String
showAnyExpression external

--- Reads what `showAnyTerm` writes, with the constructors of the given modules.
readsAnyUnqualifiedTerm, prim_readsAnyUnqualifiedTerm
  :: [String] -> String -> [(a, String)]
readsAnyUnqualifiedTerm modules text = prim_readsAnyUnqualifiedTerm modules text
prim_readsAnyUnqualifiedTerm external

readAnyUnqualifiedTerm :: [String] -> String -> a
readAnyUnqualifiedTerm modules text = case readsAnyUnqualifiedTerm modules text of
  [(x, rest)] | all isSpace rest -> x
  _                              -> error "readAnyUnqualifiedTerm: no parse"
