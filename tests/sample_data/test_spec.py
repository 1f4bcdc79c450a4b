from tests.specs import changes, proposed


def test_the_spec_fits_the_first_cut_and_the_second_cut_and_the_acrf_change_it(sample):
    spec, data = sample.path("spec"), sample.path("data")
    first = proposed(spec, data / "2026-03-02")
    assert (first.changes, first.findings) == ([], [])
    second = changes(proposed(spec, data / "2026-04-11", sample.path("acrf")))
    assert second["AETERM SASLENGTH"] == str(len("UPPER RESPIRATORY TRACT INFECTION"))
    assert (second["AETERM ORIGIN"], second["VSDTC ORIGIN"]) == ("CRF Page 6", "CRF Pages 2 5")
