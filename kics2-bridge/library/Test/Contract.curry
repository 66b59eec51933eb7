--- Lets modules compile that import the run-time part of the original currypp.
--- The checks that curry-pact generates need only the Prelude.
module Test.Contract () where
