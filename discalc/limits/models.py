from django.db import models


class Counter(models.Model):
    """What one client has used of one rate. It is in the database so that every worker sees the same count."""

    key = models.CharField(max_length=64, primary_key=True)  # a keyed hash, so that no IP address or name is stored
    used = models.PositiveIntegerField(default=0)
    ends_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
