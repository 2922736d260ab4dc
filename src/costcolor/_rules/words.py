"""The user's names for the tasks, machines and slots of one problem."""

from costcolor._model.demands import Pause
from costcolor._model.setting import Setting
from costcolor._model.spans import FOREVER, merged
from costcolor._model.text import counted, printable, shortened, some, time_text
from costcolor._model.types import Array


class Words:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.task = setting.edge_list.edge_name
        # Whoever has slots that are times thinks of tasks, and not of a graph.
        self.of_graphs = setting.costs.calendar is None
        self.noun = "edge" if self.of_graphs else "task"

    def machine(self, machine: int) -> str:
        return shortened(printable(str(self.setting.label(machine))), 60)

    def tasks(self, tasks: list[int]) -> str:
        return f"{self.noun}s {some(list(map(self.task, tasks[:-1])))} and {self.task(tasks[-1])}"

    def slot(self, moment: int) -> str:
        return self.setting.costs.slot_name(self.setting.costs.color_at(moment))

    def slots(self, spans: Array) -> str:
        """From rows of a first slot and the one after the last."""
        runs = merged(spans[:, [0, 0, 1]] * [0, 1, 1])[:, 1:].tolist()
        texts = [
            self.slot(first)
            + ("" if stop == first + 1 else " on" if stop == FOREVER else f" to {self.slot(stop - 1)}")
            for first, stop in runs
        ]
        if not runs:
            return "no slot"
        return f"slot{'s' * (len(runs) > 1 or runs[0][1] > runs[0][0] + 1)} {some(texts, shown=3)}"

    def pause(self, row: Array) -> str:
        pause = Pause(*row.tolist())
        return time_text(pause.seconds) if pause.seconds else counted(pause.slots, "slot")
