--- The Prelude's helpers for writing `Show` instances.
module Text.Show (ShowS, shows, showChar, showString, showParen) where
