"""A decoder of one's own."""

import ctypes
import itertools
import math
import random
import time

import numpy as np
import pytest

import errfloor

CODE = "product:ebch-32-21"
C_DECODER = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_uint8), *[ctypes.c_ssize_t] * 3)


def declared_with(pointer):
    """A C function that leaves the errors as they are, declared as one from a library is."""
    function = C_DECODER(lambda *_: 1)
    function.argtypes = [pointer, *C_DECODER._argtypes_[1:]]
    return function


def counts(result):
    return [(point.frames, point.frame_errors, point.bit_errors) for point in result.points]


@pytest.mark.parametrize(
    ("code", "options"),
    [
        (CODE, {"p": [0.07, 0.09]}),
        ("product:bch-31-21+ebch-16-11", {"p": 0.07, "threads": 2}),
        ("product:rs-8-6-q512", {"p": 0.2, "channel": "qsc"}),
        ("staircase:ebch-32-21", {"p": 0.08, "window": 5, "step": 2, "threads": 2}),
        ("zipper(w=4,delay=0):ebch-32-21", {"p": 0.1, "window": 48, "length": 50}),
        ("ofec", {"p": 0.016, "window": 40, "length": 50, "frames": 50}),
    ],
)
def test_ibdd_in_numpy_gives_the_built_in_counts(example, code, options):
    options = {"frames": 300, **options}
    built_in = errfloor.simulate(code, **options)
    assert built_in.points.frame_errors.min() > 0
    assert counts(errfloor.simulate(code, decoder=example.Ibdd(), **options)) == counts(built_in)


def test_so_does_ibdd_from_numba_on_two_threads(example):
    both = errfloor.simulate(
        CODE, p=0.08, frames=9000, decoder=["ibdd", example.compiled_ibdd("ebch-32-21")], threads=2
    )
    assert list(both.points.decoder) == ["ibdd, 10 iterations", "ibdd (own)"]
    assert counts(both)[0] == counts(both)[1]


def test_it_resolves_the_same_planted_patterns(example):
    built_in = errfloor.inject("product:bch-15-7", 6, trials=600)
    assert 0 < built_in.solved < 300
    assert errfloor.inject("product:bch-15-7", 6, trials=600, decoder=example.Ibdd()).solved == built_in.solved


def test_a_genie_in_numpy_lands_inside_the_proved_bounds_at_1e_15_within_a_minute(example):
    proved, start = errfloor.floor(CODE, p=0.0055).points[0], time.process_time()
    found = errfloor.simulate(CODE, p=[0.0055], rare=True, decoder=example.genie).points[0]
    assert time.process_time() - start < 60
    assert 0.9e-15 < proved.ber < 1.1e-15
    assert found.converged
    # The bounds are far closer to each other than any estimate comes.
    assert found.ber_low < proved.ber_high
    assert proved.ber_low < found.ber_high < 1.5 * found.ber_low


def test_predict_takes_it(example):
    options = {"target_ber": 1e-3, "precision": 0.2, "time": 20}
    ours = errfloor.predict(CODE, decoder=example.genie, name="mine", **options).real
    built_in = errfloor.predict(CODE, decoder="genie", iterations="inf", **options).real
    assert ours.decoder == "mine (own)"
    assert ours.ncg_db_low < built_in.ncg_db_high
    assert built_in.ncg_db_low < ours.ncg_db_high


class Tired(Exception):
    pass


@pytest.mark.parametrize("calls", [0, 500])
@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("simulate", {"p": 0.01, "frames": 1e14}),
        ("simulate", {"p": 0.01, "frames": 1e14, "threads": 3}),
        ("simulate", {"p": 0.01, "rare": True, "time": "1h", "threads": 2}),
        ("inject", {"rows": 3, "trials": 1e14}),
        ("predict", {"time": "1h"}),
    ],
)
def test_an_exception_ends_the_run_and_reaches_the_caller(example, capfd, command, options, calls):
    counter = itertools.count()

    def tired(errors):
        if next(counter) == calls:
            raise Tired("enough")
        return example.genie(errors)

    with pytest.raises(Tired, match="enough") as raised:
        getattr(errfloor, command)(CODE, decoder=tired, **options)
    assert raised.traceback[-1].name == "tired"
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("decoder", "fault"),
    [
        (lambda errors: None, "is None; return the errors that are left"),
        (lambda errors: errors[1:], r"of shape \(31, 32\)"),
        (lambda errors: -errors.astype(int), "whole numbers from 0 to 1"),
        (lambda errors: errors / 2, "whole numbers from 0 to 1"),
        (lambda errors: 2 * errors, "a symbol above 1"),
        (lambda errors: 1 - errors, "left errors in a frame that had none"),
        (lambda errors: errors * random.randint(0, 1), "two results for the same errors"),
        (5, "is no decoder"),
        ("own", "is no decoder"),
        (C_DECODER(lambda *_: 0), "returned 0, and must return 1"),
        (ctypes.PYFUNCTYPE(ctypes.c_int, *C_DECODER._argtypes_)(print), "needs the GIL"),
        (declared_with(np.ctypeslib.ndpointer(np.float32)), "must be declared as int decode"),
        (declared_with(np.ctypeslib.ndpointer(np.uint8, flags="F")), "must be declared as int decode"),
        (ctypes.CFUNCTYPE(None, ctypes.c_void_p)(print), "must be declared as int decode"),
    ],
)
def test_a_broken_contract_is_named(decoder, fault):
    with pytest.raises(ValueError, match=fault):
        errfloor.simulate(CODE, p=0.01, frames=100, decoder=decoder)


def test_numpy_may_declare_the_pointer():
    decoder = declared_with(np.ctypeslib.ndpointer(np.uint8, flags="C"))
    found, expected = (errfloor.simulate(CODE, p=0.01, frames=50, decoder=one) for one in (decoder, lambda e: e))
    assert counts(found) == counts(expected)
    assert found.points[0].bit_errors > 0


def test_a_chain_decoder_must_forget_at_reset():
    class Counting:
        calls = 0

        def decode(self, errors):
            self.calls += 1
            return errors * (self.calls < 20)

    class Forgetting(Counting):
        def reset(self):
            self.calls = 0

    options = {"p": 0.05, "frames": 50, "length": 50}
    with pytest.raises(ValueError, match="two results"):
        errfloor.simulate("staircase:ebch-32-21", decoder=Counting(), **options)
    assert errfloor.simulate("staircase:ebch-32-21", decoder=Forgetting(), **options).points[0].frame_errors == 12


def test_a_symmetric_code_comes_as_a_symmetric_matrix(example):
    options = {"code": "half-product:ebch-32-21", "p": 0.13, "frames": 300}
    built_in = errfloor.simulate(decoder="genie", iterations="inf", **options)
    assert built_in.points[0].frame_errors > 0
    assert counts(errfloor.simulate(decoder=example.genie, **options)) == counts(built_in)
    assert errfloor.Window(options["code"]).sent.tolist() == np.triu(np.ones((32, 32), bool), 1).tolist()


def test_results_carry_the_name_and_are_not_pooled_with_another_decoders(cli, example):
    options = {"code": CODE, "p": 0.1, "frames": 100, "out": "run.jsonl"}
    first = errfloor.simulate(decoder=example.genie, name="mine", **options)
    changed = errfloor.simulate(decoder=lambda errors: errors, name="mine", **options)
    assert first.points[0].frame_errors < changed.points[0].frame_errors == 100
    assert list(errfloor.read("run.jsonl").curves.decoder) == ["mine (own)"] * 2
    assert cli("plot", "run.jsonl", "--out", "run.svg").returncode == 0
    errfloor.simulate(decoder=example.genie, name="other", **options | {"out": "other.jsonl"})
    errfloor.simulate(decoder=example.genie, name="mine", **options | {"out": "mine.jsonl"})
    assert "(own)" in cli("merge", "mine.jsonl").stdout
    with pytest.raises(ValueError, match="other"):
        errfloor.merge("mine.jsonl", "other.jsonl")
    with pytest.raises(ValueError, match="name="):
        errfloor.simulate(decoder=lambda errors: errors, **options)


def test_the_component_decoder_corrects_fails_and_takes_erasures():
    decoder, words = errfloor.ComponentDecoder("ebch-32-21"), np.tri(4, 32, -1, dtype=int)
    decoded, changes = decoder.decode(words)
    assert changes.tolist() == [0, 1, 2, -1]
    assert decoded.sum(axis=1).tolist() == [0, 0, 0, 3]
    assert decoder.decode(words[3], erasures=words[2])[1] == 3
    for bad in (words[:, 1:], 2 * words, words.astype(np.uint8) * 2):
        with pytest.raises(ValueError, match="word"):
            decoder.decode(bad)


def by_signs(llrs):
    return llrs < 0


def single_parity_rows(llrs):
    """Wagner's rule: a row of odd parity flips its weakest bit."""
    errors = llrs < 0
    weakest = np.abs(llrs).argmin(axis=-1)[..., None]
    is_odd = errors.sum(axis=-1, keepdims=True) % 2 == 1
    np.put_along_axis(errors, weakest, np.take_along_axis(errors, weakest, -1) ^ is_odd, -1)
    return errors


@pytest.mark.parametrize("code", [CODE, "half-product:ebch-32-21", "staircase:ebch-32-21", "braided:ebch-45-32"])
@pytest.mark.parametrize("channel", ["bpsk", "qam16"])
def test_a_soft_decoder_gets_true_llrs(code, channel):
    seen = []

    def watch(llrs):
        assert llrs.dtype == np.float32
        seen.append(llrs[-1][np.abs(llrs[-1]) < 1e8] if "product" not in code else llrs[np.abs(llrs) < 1e8])
        return llrs < 0

    decoder = errfloor.soft(watch)
    point = errfloor.simulate(code, p=0.1, frames=2000, channel=channel, decoder=decoder).points[0]
    assert point.ber == pytest.approx(0.1, abs=5 * (0.1 / (2000 * 256)) ** 0.5)
    # Of true LLRs with the size L, a share 1 / (1 + e^L) is wrong.
    llrs = np.concatenate(seen)
    chances = 1 / (1 + np.exp(np.minimum(np.abs(llrs), 50, dtype=float)))
    assert abs(np.sum((llrs < 0) - chances)) < 5 * (2 * chances.sum()) ** 0.5


def test_a_soft_decoder_gets_batches_and_its_runs_resume_and_replay(tmp_path):
    shapes = set()

    def wagner(llrs):
        shapes.add(llrs.shape)
        return single_parity_rows(llrs)

    options = {"p": 0.004, "decoder": errfloor.soft(wagner), "out": tmp_path / "run.jsonl"}
    errfloor.simulate(CODE, frames=300, save_failure=tmp_path / "frame.json", **options)
    resumed = errfloor.simulate(CODE, frames=5000, **options)
    assert (256, 32, 32) in shapes
    assert resumed.points[0].decoder == "wagner (own)"
    assert resumed.points[0].ber_high < 0.002
    assert counts(resumed) == counts(errfloor.simulate(CODE, p=0.004, frames=5000, decoder=options["decoder"]))
    assert "wagner" in str(errfloor.simulate(replay=tmp_path / "frame.json", decoder=options["decoder"]))


def test_rare_events_of_a_soft_decoder_meet_its_exact_rate_in_batches():
    batches = set()

    def keep_strong_errors(llrs):
        batches.add(len(llrs))
        return llrs < -30

    decoder = errfloor.soft(keep_strong_errors)
    point = errfloor.simulate("product:ebch-8-4", ebn0=9, rare=True, repeats=8, decoder=decoder).points[0]
    variance = 2 / 10**0.9
    exact = 0.5 * math.erfc((1 + 15 * variance) / (2 * variance) ** 0.5)
    assert exact < 1e-20
    assert 8 in batches
    assert abs(math.log(point.ber / exact)) < 1.75 * math.log(point.ber_high / point.ber) < 1


def test_a_soft_decoder_in_c_gives_the_same_counts():
    pointers = ctypes.POINTER(ctypes.c_float), ctypes.POINTER(ctypes.c_uint8)

    @ctypes.CFUNCTYPE(ctypes.c_int, *pointers, *[ctypes.c_ssize_t] * 3)
    def in_c(llrs, errors, *shape):
        np.ctypeslib.as_array(errors, shape)[...] = single_parity_rows(np.ctypeslib.as_array(llrs, shape))
        return 1

    run = {"p": 0.01, "frames": 600}
    expected = counts(errfloor.simulate(CODE, decoder=errfloor.soft(single_parity_rows), **run))
    assert counts(errfloor.simulate(CODE, decoder=errfloor.soft(in_c), **run)) == expected
    with pytest.raises(ValueError, match=r"const float \*llrs"):
        errfloor.simulate(CODE, decoder=errfloor.soft(C_DECODER(lambda *_: 1)), **run)


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (lambda llrs: llrs > 0, {}, "left errors in a frame that had none"),
        (lambda llrs: llrs < -0.1 * llrs.shape[0], {}, "two results"),
        (lambda llrs: llrs[0] < 0, {}, "in the shape"),
        (lambda llrs: llrs, {}, "whole numbers"),
        (by_signs, {"channel": "bsc"}, "needs reliabilities"),
        (by_signs, {"chase_bits": 4}, "applies only to"),
    ],
)
def test_a_soft_decoder_that_breaks_its_contract_is_refused(function, options, message):
    with pytest.raises(ValueError, match=message):
        errfloor.simulate(CODE, p=0.05, frames=10, decoder=errfloor.soft(function), **options)


def test_compare_takes_several_under_their_names(example):
    options = {"target_ber": 1e-2, "precision": 0.5, "time": 60}
    decoders = [example.genie, "genie", example.genie]
    rows = errfloor.compare(CODE, decoder=decoders, name=["one", "two"], iterations="inf", **options).rows
    assert list(rows.decoder) == ["one (own)", "genie", "two (own)"]
    assert rows[0].real.p == rows[2].real.p
    assert rows.real.ncg_db_low.max() < rows.real.ncg_db_high.min()
    with pytest.raises(ValueError, match="a name for each"):
        errfloor.compare(CODE, decoder=decoders, name="one")
    with pytest.raises(ValueError, match="a name of its own"):
        errfloor.compare(CODE, decoder=[example.genie, example.genie])
