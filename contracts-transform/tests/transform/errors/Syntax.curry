f'pre n = n > 0
f n = if n then 1
g = 2
