"""Expected values are the annexes' own, or the closed formulas worked in double precision."""

import unittest

from gaugehead.metrology import annexes, elastic, master_block

MM = 1_000_000
EXAMPLE = {
    "diameter_nm": 54_521_000,
    "measured_diameter_nm": 54_522_000,
    "depth_nm": 27_260_000,
    "measured_depths_nm": (27_260_000, 27_261_000),
    "load_mn": 5_800_000,
    "wall_nm": 1_950_000,
    "width_nm": 35 * MM,
    "block_width_nm": 35 * MM,
    "pad_width_nm": 10 * MM,
}


def rounded(steps_fm, names, step_nm):
    step_fm = step_nm * 1_000_000
    return [(steps_fm[name] + step_fm // 2) // step_fm for name in names.split()]


class Friction(unittest.TestCase):
    def test_delta_example_is_7_um(self):
        self.assertEqual(elastic.delta_nm(100 * MM, 9_000, 2_250_000, 40 * MM), 6_995)

    def test_compression_factors(self):
        self.assertEqual(elastic.compression_nm("A", 100 * MM, 9_000, 90 * MM), 59_646)
        self.assertEqual(elastic.compression_nm("B", 100 * MM, 9_000, 90 * MM), 66_641)

    def test_other_friction_factors(self):
        self.assertEqual(elastic.delta_nm(100 * MM, 9_000, 2_250_000, 40 * MM, 300_000), 11_207)
        self.assertEqual(elastic.compression_nm("A", 100 * MM, 9_000, 90 * MM, 1_000_000), 22_781)

    def test_500_mm_and_100_kn(self):
        self.assertEqual(elastic.delta_nm(500 * MM, 100_000, 12 * MM, 150 * MM), 19_429)
        self.assertEqual(elastic.compression_nm("B", 500 * MM, 100_000, 1_800 * MM), 185_114)


class MasterBlock(unittest.TestCase):
    def test_annex_a_example_line_by_line(self):
        steps = master_block.steps_fm("A", stop_lift_nm=2_000, **EXAMPLE)
        lines = rounded(steps, "bore depth_1 depth_2 datum pads stop theoretical", 10)
        self.assertEqual(lines, [8_564_296, -100, 0, -90, 255, 200, -8_564_139])
        self.assertEqual(rounded(steps, "correction", 100), [42])
        self.assertEqual(master_block.marked_um(steps["correction"]), 4)

    def test_annex_b_example_line_by_line(self):
        steps = master_block.steps_fm("B", **EXAMPLE)
        self.assertEqual(rounded(steps, "datum pads stop", 10), [-181, 255, 0])
        self.assertEqual(rounded(steps, "correction", 100), [13])
        self.assertEqual(master_block.marked_um(steps["correction"]), 1)

    def test_carbide_pads_do_not_yield(self):
        steps = master_block.steps_fm("B", carbide=True, **EXAMPLE)
        self.assertEqual(rounded(steps, "pads correction", 1), [0, 1_571 - 1_000 - 1_807])

    def test_method_b_has_no_stop(self):
        with self.assertRaises(ValueError):
            master_block.steps_fm("B", stop_lift_nm=2_000, **EXAMPLE)

    def test_500_mm_and_100_kn(self):
        steps = master_block.steps_fm(
            "B",
            diameter_nm=500 * MM,
            measured_diameter_nm=500_008_000,
            depth_nm=250 * MM,
            measured_depths_nm=(250_005_000, 250_006_000),
            load_mn=100_000_000,
            wall_nm=12 * MM,
            width_nm=150 * MM,
            block_width_nm=151 * MM,
            pad_width_nm=20 * MM,
        )
        self.assertEqual(rounded(steps, "datum pads correction", 1), [-33_113, 1_667, -15_880])


class Procedures(unittest.TestCase):
    def test_annex_c_example_is_minus_5_um(self):
        self.assertEqual(annexes.series_block_correction_nm(40_000, 45_000), -5_000)

    def test_reference_measurement_is_the_mean(self):
        self.assertEqual(annexes.mean_nm([41_000, 41_300, 41_300]), 41_200)
        self.assertEqual(annexes.mean_nm([-1, -2]), -2)

    def test_compression_check_expects_the_tools_to_yield_too(self):
        travel_nm = annexes.half_load_travel_nm(
            elastic.compression_nm("A", 54_521_000, 5_800, 68_250_000),
            elastic.datum_yield_nm("A", 27_260_000, 5_800, 10 * MM, 35 * MM),
            elastic.pad_yield_nm(5_800, 1_950_000, 35 * MM),
            2_000,
        )
        self.assertEqual(travel_nm, 15_641)

    def test_compression_deviation_has_a_sign(self):
        self.assertEqual(annexes.compression_deviation_bp(20_000, 16_000), 2_500)
        self.assertEqual(annexes.compression_deviation_bp(14_400, 16_000), -1_000)

    def test_warm_shell_reads_long(self):
        self.assertEqual(annexes.thermal_growth_nm(55 * MM, 1_000), 994)
        self.assertEqual(annexes.thermal_growth_nm(340 * MM, -1_000), -6_142)
