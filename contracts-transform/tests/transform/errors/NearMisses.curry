import Other (g'pre)

f'pre n = n > 0
f'pre2 n = n < 10
f'post' _ r = r > 0
f n = let state = n; state'pre = n - 1; szie'post _ = True in state + state'pre

g n = n
