"""Texts of the guided procedures."""

STEP = "%s %d/%d"
FIRST_HINT = "OK:press BACK:cancel"
STEP_HINT = "OK:press  BACK:redo"
DONE_HINT = "OK:done  BACK:redo"
STORE_HINT = "OK:store  BACK:redo"
PRESSING = "PRESSING"
LAST = "Last: %s"
PASSED = "PASSED"
FAILED = "FAILED"

LOAD_CELL = "LOAD CELL"
POINTS = "HOW MANY POINTS"
POINT_COUNT = "%d points"
PUT_REFERENCE = "Put the reference in. At about %d N, note its reading and press OK again."
SET_REGULATOR = (
    "Put the reference in. Set the regulator to about %d N. When steady, note it, press OK again."
)
HOLDING = "When the reference is steady, note its reading and press OK."
HOLDING_HINT = "OK:capture BACK:stop"
ENTER_REFERENCE = "Enter what the reference showed, in N"
ON_FACE = ", face %d"
CELL_FOUND = "Against the nameplate:\n%s\nTake the reference out."

ANNEX = "ANNEX %s"
WHICH_TOOL = "WHICH TOOL"
WHICH_MASTER = "WHICH MASTER BLOCK"
MOUNT = "Mount block %s and leave it empty."
ANY_SHELL = "Put a clean shell in."
SAME_SHELL = "Put the same shell in."
NAMED_SHELL = "Put in shell %s."
CORRECTION = "F_cor %s\nBefore %s\nWear %s"
WEAR_LIMIT = "Limit %s"
WORN = "WORN OUT: replace it"

REFERENCE = "REFERENCE"
AGAIN = "Take the shell out and put it in again."
MEAN_OF_THREE = "Mean of three:\n%s\n%s"

COMPRESSION = "COMPRESSION"
EMPTY_BLOCK = "Empty the block."
COMPRESSED = "Measured %s\nTheory %s\nOff by %s %%\n%s"
CHECK_LOAD = "FAILED: check the cell and the guides"

TEACH = "TEACH"
GOOD_SHELL = "Put in a shell known to be right."
TAUGHT = "Compression %s\nTheory %s\nStrokes will be judged by the first."
TEACH_CHOICES = ("From a good shell", "Back to the theory")

RUN = "RUN %d"
RUN_INTRO = "Number 24 shells. Each is measured in order, and then again."
RUN_START_HINT = "OK:start BACK:cancel"
RUN_SHELL = "Pass %d of 2\nPut in shell %d of 24."
RUN_HINT = "OK:press BACK:options"
RUN_CHOICES = ("Go on", "Redo the last shell", "Pause the run", "Abandon the run")
RUN_ABANDON = "Abandon this run? Its strokes stay in the journal."
RUN_RESULT = "Repeatability %s\nLimit %s\n%s\nPull the log for the report."
