//! PAKCS and KiCS2 as back ends: on mock installations always, and on real ones where they are.

mod finding;
pub(crate) mod mock;
mod real;
mod running;
mod sticking;

/// The precondition of `down` is proved in `down` and in `Main`.
const LIBRARY: &str = "\
module Lib.Down (down) where

down'pre :: Int -> Bool
down'pre n = n >= 0

down :: Int -> Int
down n = if n == 0 then 0 else down (n - 1)
";

const MAIN: &str = "\
module Main where

import Lib.Down

main :: Int
main = down 3
";

fn with_program(sandbox: crate::support::Sandbox) -> crate::support::Sandbox {
    sandbox.file("Lib/Down.curry", LIBRARY).file("Main.curry", MAIN)
}
