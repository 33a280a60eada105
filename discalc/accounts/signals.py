from django.dispatch import Signal

address_confirmed = Signal()  # with `user`, inside the transaction
