//! Finds or provisions a Curry system and drives its front end.
