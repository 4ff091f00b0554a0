import unittest

from gaugehead.metrology import crush


class Rounding(unittest.TestCase):
    def test_halves_go_away_from_zero(self):
        for numerator, denominator, nearest in (
            (5, 2, 3),
            (-5, 2, -3),
            (5, -2, -3),
            (-5, -2, 3),
            (4, 3, 1),
            (-4, 3, -1),
            (0, -7, 0),
            (10**20 + 5, 10, 10**19 + 1),
        ):
            self.assertEqual(crush.div_round(numerator, denominator), nearest)

    def test_results_have_tenths_of_a_micrometre(self):
        rounded = [crush.round_result_nm(nm) for nm in (41_249, 41_250, -41_249, -41_250, -49)]
        self.assertEqual(rounded, [41_200, 41_300, -41_200, -41_300, 0])


class Setting(unittest.TestCase):
    def test_correction_is_added_with_its_sign(self):
        self.assertEqual(crush.Setting("A", 4_200, [1_000]).crush_height_nm([41_000]), 44_200)
        self.assertEqual(crush.Setting("A", -5_000, [0]).crush_height_nm([45_000]), 40_000)

    def test_method_a_puts_the_whole_correction_on_its_indicator(self):
        self.assertEqual(crush.Setting("A", 4_200, [-777]).indications_nm([-777]), [4_200])

    def test_method_b_puts_half_on_each_indicator(self):
        setting = crush.Setting("B", -11_000, [300, -900])
        self.assertEqual(setting.indications_nm([300, -900]), [-5_500, -5_500])

    def test_method_b_sums_its_indicators(self):
        setting = crush.Setting("B", 1_300, [300, -900])
        self.assertEqual(setting.crush_height_nm([50_300, -10_900]), 41_300)

    def test_odd_halves_lose_nothing(self):
        self.assertEqual(crush.indicator_presets_nm("B", 1_301), (651, 650))
        self.assertEqual(crush.indicator_presets_nm("B", -1_301), (-651, -650))

    def test_readings_beyond_small_integers(self):
        setting = crush.Setting("B", 52_000, [2_000_000_000, -2_000_000_000])
        self.assertEqual(setting.crush_height_nm([2_000_000_001, -1_999_999_999]), 52_002)

    def test_wrong_number_of_readings_gives_no_result(self):
        with self.assertRaises(ValueError):
            crush.Setting("B", 0, [0])
        with self.assertRaises(ValueError):
            crush.Setting("A", 0, [0]).crush_height_nm([1, 2])
        with self.assertRaises(ValueError):
            crush.Setting("C", 0, [0])


class Conversion(unittest.TestCase):
    def test_method_a_reads_delta_more_than_b(self):
        self.assertEqual(crush.to_drawing_method(35_000, "B", "A", 7_000), 42_000)
        self.assertEqual(crush.to_drawing_method(42_000, "A", "B", 7_000), 35_000)

    def test_same_method_ignores_delta(self):
        self.assertEqual(crush.to_drawing_method(35_000, "B", "B", 7_000), 35_000)
        self.assertEqual(crush.to_drawing_method(35_000, "A", "A", None), 35_000)

    def test_missing_delta_gives_no_result(self):
        with self.assertRaises(ValueError):
            crush.to_drawing_method(35_000, "A", "B", None)


class Verdict(unittest.TestCase):
    def test_value_on_a_limit_passes(self):
        verdicts = [crush.verdict(nm, 30_000, 60_000) for nm in (29_900, 30_000, 60_000, 60_100)]
        self.assertEqual(verdicts, ["low", "pass", "pass", "high"])

    def test_verdict_agrees_with_the_digits_shown(self):
        verdicts = [crush.verdict(nm, 30_000, 60_000) for nm in (29_949, 29_950, 60_049, 60_050)]
        self.assertEqual(verdicts, ["low", "pass", "pass", "high"])
        verdicts = [crush.verdict(nm, -9_000, -2_000) for nm in (-9_050, -9_049, -1_950, -1_949)]
        self.assertEqual(verdicts, ["low", "pass", "pass", "high"])


class Parallelism(unittest.TestCase):
    def test_reading_is_scaled_by_width_over_lever(self):
        self.assertEqual(crush.parallelism_nm([-8_000], 35_000_000, 50_000_000, False), -5_600)

    def test_one_end_doubles_the_divisor(self):
        self.assertEqual(crush.parallelism_nm([8_000], 35_000_000, 50_000_000, True), 2_800)

    def test_method_b_adds_readings_with_their_signs(self):
        total_nm = crush.parallelism_nm([8_000, -3_000], 120_000_000, 60_000_000, False)
        self.assertEqual(total_nm, 10_000)
