--- What a property evaluates to.
module Test.Prop.Types where

data Prop = Prop [Test]

--- Given whether to be quiet and the test's name, gives the failure, if any.
data PropIO = PropIO (Bool -> String -> IO (Maybe String))

--- A result, with the arguments that led to it and its labels.
data Test = Test Result [String] [String]

data Result = Undef | Ok | Falsified [String] | Ambigious [Bool] [String]
