"""Blocks, shells and the reference cell: how high each stands and how far it yields."""

from crushgauge.sim.model.chance import Chance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SEAT_MM = 0.3
SEAT_SHARE = 0.03  # of the checking load

_COMPRESSION = {"A": 5.965e-6, "B": 6.664e-6}  # k in v = k d F / A
_GROWTH_PER_K = 11.5e-6
_HALF_PI = 1.5707963267948966
_REFERENCE_N_MM = 500_000
_UNLISTED_BLOCK = ""


class Piece:
    """What the pad meets, seen from one joint face. Heights are above the block's datum face."""

    def __init__(self, kind: str, free_mm: float, solid_mm_n: float) -> None:
        self.kind = kind
        self.free_mm = free_mm
        self.solid_mm_n = solid_mm_n
        self.shell_mm_n = 0.0  # the part of the yield that friction remembers
        self.seat_mm = 0.0
        self.uneven_mm = 0.0
        self.tilts_um = [0.0, 0.0]
        self.true_um: float | None = None


class ToolRoom:
    """Knows every tool's true size, and which block is mounted."""

    def __init__(self, description: "dict[str, Any]") -> None:
        self._seed = description["seed"]
        self._chance = Chance(description["batch_seed"], "shells")
        gauge = description["gauge"]
        self.method: str = description["method"]
        self.faces = 2 if self.method == "B" else 1
        self._pads = gauge.get("pads", {})
        self.tools: dict[str, dict[str, Any]] = {}
        self.block = _UNLISTED_BLOCK
        self.use_part(gauge["parts"][0], gauge["tools"])

    def use_part(self, part: "dict[str, Any]", tools: "list[dict[str, Any]]") -> None:
        """Make shells of this part from now on, and mount the block that its tool needs."""
        self.part = part
        self.load_n: float = part["load_n"]
        self.add({"id": _UNLISTED_BLOCK, "kind": "series-block"})
        for tool in tools:
            if tool["id"] not in self.tools or tool != self.tools[tool["id"]]["listed"]:
                self.add(tool)
        self.block = _UNLISTED_BLOCK
        self.datum(part["tool"])

    def add(self, tool: "dict[str, Any]") -> None:
        true_um = tool.get("correction_um")
        if true_um is None:
            chance = Chance(self._seed, "tool " + tool["id"])
            on_block = tool["kind"].endswith("block")
            true_um = chance.within(8) + (0 if on_block else self.middle_um())
        self.tools[tool["id"]] = {"listed": tool, "true_um": true_um}

    def middle_um(self) -> float:
        return float(self.part["lower_um"] + self.part["upper_um"]) / 2

    def datum(self, tool_id: str) -> Piece:
        """A block is mounted and left empty; a shell goes into its block."""
        tool = self.tools[tool_id]["listed"]
        if tool["kind"].endswith("block"):
            self.block = tool_id
            return self.bare_block()
        if tool.get("block") in self.tools:
            self.block = tool["block"]
        # A correction value holds at its own load; under another the shell is longer or shorter.
        excess_n = tool.get("load_n", self.load_n) - self.load_n
        height_um = self.tools[tool_id]["true_um"] + 1000 * excess_n * self._shell_mm_n(self.method)
        piece = self.shell(height_um, 0.0)
        piece.kind = "tool"
        return piece

    def bare_block(self) -> Piece:
        return Piece("block", 0.0, self._datum_mm_n() / self.faces)

    def reference(self) -> Piece:
        return Piece("reference", SEAT_MM, 1 / _REFERENCE_N_MM)

    def draw_height_um(self, number: "int | None") -> float:
        """A good shell's crush height. A numbered shell is the same piece of steel on every rig."""
        chance = self._chance if number is None else Chance(0, "shell %d" % number)
        height_um = self.middle_um() + chance.within(0.35) * (
            self.part["upper_um"] - self.part["lower_um"]
        )
        if number is not None:
            height_um += (
                1000 * self.load_n * (self._shell_mm_n("A") - self._shell_mm_n(self.method))
            )
        return float(height_um)

    def shell(
        self,
        height_um: float,
        tilt_um: "float | None" = None,
        wall_share: float = 1.0,
        warmer_k: float = 0.0,
    ) -> Piece:
        shell_mm_n = self._shell_mm_n(self.method) / wall_share
        length_mm = height_um / 1000 + shell_mm_n * self.load_n - self._block_excess_mm()
        length_mm += warmer_k * _GROWTH_PER_K * self.part["diameter_mm"] * _HALF_PI
        solid_mm_n = self._pad_mm_n() / wall_share + self._stop_mm_n()
        piece = Piece("shell", SEAT_MM + length_mm / self.faces, solid_mm_n / self.faces)
        piece.shell_mm_n = shell_mm_n / self.faces
        piece.seat_mm = SEAT_MM
        piece.true_um = height_um
        if self.faces == 2:
            piece.uneven_mm = self._chance.within(0.030)
        for face in range(self.faces):
            drawn_um = self._chance.within(4)
            piece.tilts_um[face] = drawn_um if tilt_um is None else tilt_um / self.faces
        return piece

    def nominal_height_mm(self) -> float:
        """How high a middling shell stands before it is touched."""
        length_mm = self.middle_um() / 1000 + self._shell_mm_n(self.method) * self.load_n
        return SEAT_MM + length_mm / self.faces

    def _shell_mm_n(self, method: str) -> float:
        part = self.part
        section_mm2 = part.get("section_mm2") or part["wall_mm"] * part["width_mm"]
        return float(_COMPRESSION[method] * part["diameter_mm"] / section_mm2)

    def _datum_mm_n(self) -> float:
        block = self.tools[self.block]["listed"]
        depth_mm = block.get("depth_mm") or self.part["diameter_mm"] / 2
        width_mm = block.get("width_mm") or self.part["width_mm"]
        return float(self.faces * depth_mm / (500_000 * self._pads.get("width_mm", 10) * width_mm))

    def _pad_mm_n(self) -> float:
        if self._pads.get("carbide"):
            return 0.0
        return float(0.00003 / (self.part["wall_mm"] * self.part["width_mm"]))

    def _stop_mm_n(self) -> float:
        return 0.002 / self.load_n if self.faces == 1 else 0.0

    def _block_excess_mm(self) -> float:
        """The bore and depth errors that make the mounted block's correction value right."""
        block = self.tools[self.block]
        elastic_mm_n = self._pad_mm_n() + self._stop_mm_n() - self._datum_mm_n()
        load_n = block["listed"].get("load_n", self.load_n)
        return float(block["true_um"] / 1000 - elastic_mm_n * load_n)
