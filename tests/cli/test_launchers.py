"""A launcher inside another passes on the outer one's variables. These are set by hand: no Slurm runs."""

import pytest

from frazil_coupler import launcher


def of_rank(rank, size):
    step = {"SLURM_PROCID": rank, "SLURM_STEP_NUM_TASKS": size}
    pmi = {"PMI_RANK": rank, "PMI_SIZE": size}
    ompi = {"OMPI_COMM_WORLD_RANK": rank, "OMPI_COMM_WORLD_SIZE": size}
    return {
        "srun": step,
        "srun pmi2": step | pmi,
        "srun pmix": step | {"PMIX_RANK": rank, "PMIX_NAMESPACE": "slurm.pmix.1.1"},
        "MPICH": pmi,
        "Open MPI": ompi | {"PMIX_RANK": rank, "PMIX_NAMESPACE": "12345"},
        "PALS": {"PALS_RANKID": rank},
    }


@pytest.mark.parametrize("rank", ["0", "2"])
@pytest.mark.parametrize("inner", of_rank("0", "1"))
@pytest.mark.parametrize("outer", of_rank("0", "1"))
def test_a_shell_that_one_launcher_started_does_not_hide_the_tasks_of_another(
    outer, inner, rank, monkeypatch
):
    for name, value in (of_rank("0", "1")[outer] | of_rank(rank, "4")[inner]).items():
        monkeypatch.setenv(name, value)
    assert launcher.tasks() == (None if inner == "PALS" else 4)
    assert launcher.is_first_process() == (rank == "0")
