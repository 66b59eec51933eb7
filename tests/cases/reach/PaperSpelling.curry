-- The paper's programs with no signatures: every call in `main` goes to an instance that is proved.
-- proved: pre twice in main
-- proved: pre nth in main
-- proved: pre lst in main
-- proved: pre tk in main
-- proved: pre fac in main
-- proved: pre nth in nth
-- kept: pre fac in fac
-- run: twice (3 :: Int) :: Int => 720
fac n = if n == 0 then 1 else n * fac (n - 1)
fac'pre n = n >= 0
fac'post n f = f > 0

nth (x:xs) n | n == 0 = x
             | n > 0  = nth xs (n - 1)
nth'pre xs n = n >= 0 && length (take (n + 1) xs) == n + 1

lst [x] = x
lst (_:x:xs) = lst (x:xs)
lst'pre xs = not (null xs)

tk 0 xs = []
tk n (x:xs) | n > 0 = x : tk (n - 1) xs
tk'pre n xs = n >= 0

coin = 1 ? 2
coin'post z = z > 0

twice n = fac (fac n)
twice'pre n = n >= 0

main :: Int
main = (twice 3 + nth [1, 2, 3] 1 + lst [4] + length (tk 1 "ab") + length (map fac [1 .. 3 :: Int]) + nth [1 ..] 2 + coin)
