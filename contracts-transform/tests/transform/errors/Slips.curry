f n = n + f'pres n
f'psot _ r = r > 0
f'Pre n = n > 0
f'precondition n = n > 0
f'pres n = n
f'post'observe r = r

odds :: [Int]
odds = [1, 3 ..]
odds'observe = take 3
odds_post = not . null

type Picker = [Int] -> DET Int
