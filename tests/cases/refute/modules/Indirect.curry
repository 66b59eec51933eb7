-- Names may come through a module that exports another's.
-- violated: pre front in urgent
import Facade (Priority (..), blank, front)

urgent :: Priority -> Int
urgent Low      = 0
urgent (High _) = front blank
