import unittest

from gaugehead.metrology import proving

SHELLS = [30_000 + 700 * number for number in range(24)]


def shifted(differences_nm):
    return [nm + differences_nm[i % len(differences_nm)] for i, nm in enumerate(SHELLS)]


class AnnexE(unittest.TestCase):
    def test_repeatability_is_not_divided_by_root_two(self):
        # Differences of +-1 um: the root of 24/23.
        self.assertEqual(proving.repeatability_nm(SHELLS, shifted([1_000, -1_000])), 1_022)

    def test_repeatability_ignores_a_common_shift(self):
        self.assertEqual(proving.repeatability_nm(SHELLS, shifted([5_000])), 0)

    def test_repeatability_on_its_limit_passes(self):
        # 2 x (9 + 1 + 1) + 4 x 1/4 = 23, so the deviation is exactly 1,100.
        pattern = [3_300, -3_300] + [1_100, -1_100] * 2 + [550, -550] * 2 + [0] * 14
        self.assertEqual(proving.repeatability_nm(SHELLS, shifted(pattern)), 1_100)
        self.assertTrue(proving.is_repeatable(SHELLS, shifted(pattern), 1_100))
        pattern[0] += 1
        self.assertFalse(proving.is_repeatable(SHELLS, shifted(pattern), 1_100))

    def test_reproducibility_on_its_limit_passes(self):
        for sign in (1, -1):
            second = shifted([sign * 2_000, sign * 4_000])
            self.assertEqual(proving.reproducibility_nm(SHELLS, second), 3_000)
            self.assertTrue(proving.is_reproducible(SHELLS, second, 3_000))
            second[0] += sign
            self.assertFalse(proving.is_reproducible(SHELLS, second, 3_000))

    def test_comparability_example_is_8_against_14(self):
        by_a, by_b = [50_000] * 24, [35_000] * 24
        self.assertEqual(proving.comparability_nm(by_a, by_b, 7_000), 8_000)
        self.assertTrue(proving.is_comparable(by_a, by_b, 7_000, 14_000))

    def test_comparability_on_its_limit_fails(self):
        by_a = shifted([21_000])
        self.assertFalse(proving.is_comparable(by_a, SHELLS, 7_000, 14_000))
        by_a[0] -= 1
        self.assertTrue(proving.is_comparable(by_a, SHELLS, 7_000, 14_000))

    def test_delta_is_mean_a_less_mean_b(self):
        self.assertEqual(proving.found_delta_nm(shifted([6_000, 8_000]), SHELLS), 7_000)
        self.assertEqual(proving.found_delta_nm(SHELLS, shifted([7_000])), -7_000)

    def test_unequal_runs_give_no_result(self):
        with self.assertRaises(ValueError):
            proving.reproducibility_nm(SHELLS, SHELLS[1:])
        with self.assertRaises(ValueError):
            proving.repeatability_nm([1], [2])


class RunningFigures(unittest.TestCase):
    def test_deviation_keeps_its_digits_far_from_zero(self):
        values = [10_000_000_200] + [10_000_000_100, 10_000_000_300] * 20
        squares = sum([value * value for value in values])
        self.assertEqual(proving.deviation_nm(41, sum(values), squares), 100)

    def test_cpk_takes_the_nearer_limit(self):
        self.assertEqual(proving.cpk_milli(52_000, 2_000, 30_000, 60_000), 1_333)
        self.assertEqual(proving.cpk_milli(27_000, 2_000, 30_000, 60_000), -500)
        self.assertIsNone(proving.cpk_milli(52_000, 0, 30_000, 60_000))
