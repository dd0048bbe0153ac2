import pytest

from urncore.command.blas import settle_blas

ZEN_5 = "AMD64 Family 26 Model 2 Stepping 1, AuthenticAMD"


@pytest.mark.parametrize(
    ("processor", "kernel"),
    [
        (ZEN_5, "Sandybridge"),
        ("AMD64 Family 25 Model 97 Stepping 2, AuthenticAMD", "Sandybridge"),
        ("AMD64 Family 23 Model 113 Stepping 0, AuthenticAMD", None),
        ("Intel64 Family 6 Model 186 Stepping 2, GenuineIntel", None),
        ("", None),
    ],
)
def test_only_recent_amd_processors_on_windows_get_the_older_kernel(processor, kernel):
    environment = {"PROCESSOR_IDENTIFIER": processor}
    settle_blas(environment)
    assert environment.get("OPENBLAS_CORETYPE") == kernel


def test_the_users_own_settings_stand():
    own = {"PROCESSOR_IDENTIFIER": ZEN_5, "OPENBLAS_CORETYPE": "SkylakeX", "OPENBLAS_NUM_THREADS": "4"}
    environment = dict(own)
    settle_blas(environment)
    assert environment == own
