"""The `focused` strategy: ask what bears most on whether the leader is certain, looking one answer ahead.

`race` finds the favourite and its dangerous rivals, `scoring` ranks one expert's possible questions by what they would
tell about those rivals, and `strategy` asks the best that can be asked.
"""

from opapr_core.questions.focused.race import decided
from opapr_core.questions.focused.strategy import focused_question, has_focused_left

__all__ = ["decided", "focused_question", "has_focused_left"]
