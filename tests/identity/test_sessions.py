from datetime import timedelta

from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone

from discalc.lists import running


def test_the_worker_clears_expired_sessions_away_and_no_others(client_of, owner):
    client_of(owner).get(reverse("projects"))
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    current = client_of(owner)
    running.clear_away()
    assert [each.pk for each in Session.objects.all()] == [current.session.session_key]
