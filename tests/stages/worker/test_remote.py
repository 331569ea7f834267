import pytest

from stages.worker.child import UNTIMED


def test_a_dask_worker_refuses_the_jobs_of_another_release():
    pytest.importorskip("distributed", reason="the cluster extra is not installed")
    from stages.worker.remote import release, run_job

    assert release().startswith("streamgen 0.")
    with pytest.raises(ImportError, match=f"has {release()}, and the daemon has streamgen 0.1.0"):
        run_job(tuple, UNTIMED, None, "streamgen 0.1.0")
