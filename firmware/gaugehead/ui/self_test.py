"""The self-test on the gauge's own screen."""

from gaugehead.procedures import selftest
from gaugehead.ui import dialogs
from gaugehead.ui.texts import selftest as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen


def self_test(job: "Job", screen: "Screen") -> None:
    failed, passed = [], []
    for name, check in selftest.checks(job):
        screen.page(texts.TITLE, texts.TESTING % name, "")
        job.gauge.feed()
        found, remedy = check()
        if remedy:
            failed.append("%s %s: %s. %s" % (texts.FAILED, name, found, texts.REMEDIES[remedy]))
        else:
            passed.append("%s %s: %s" % (texts.PASSED, name, found))
    summary = texts.SUMMARY % (len(passed), len(passed) + len(failed))
    job.press.keys.forget()
    dialogs.read(screen, texts.TITLE, "\n".join([summary] + failed + passed))
