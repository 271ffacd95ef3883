import pytest
from service import Service

from radar_scheduler import Client

KEY = "a-key-for-these-tests-only"


@pytest.fixture(scope="session")
def service():
    with Service(API_KEYS=KEY) as started:
        yield started


@pytest.fixture(autouse=True)
def environment(service, monkeypatch):
    monkeypatch.setenv("RADAR_SCHEDULER_URL", service.url)
    monkeypatch.setenv("RADAR_SCHEDULER_KEY", KEY)


@pytest.fixture
def client(environment):
    with Client(timeout=60) as made:
        yield made
