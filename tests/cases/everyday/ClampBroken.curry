-- A channel may reach 256.
-- violated: post brighten
-- run: brighten 30 (250, 10, 100) => violation post brighten
clamp'pre :: Int -> Int -> Int -> Bool
clamp'pre lo hi _ = lo <= hi

clamp'post :: Int -> Int -> Int -> Int -> Bool
clamp'post lo hi x r = lo <= r && r <= hi && (r == x || x < lo || x > hi)

clamp :: Int -> Int -> Int -> Int
clamp lo hi = max lo . min hi

percent :: Int -> Int
percent = clamp 0 100

type Colour = (Int, Int, Int)

brighten'post :: Int -> Colour -> Colour -> Bool
brighten'post _ _ (r, g, b) = all (\c -> 0 <= c && c < 256) [r, g, b]

brighten :: Int -> Colour -> Colour
brighten amount (r, g, b) = (lift r, lift g, lift b)
 where lift channel = clamp 0 256 (channel + amount)
