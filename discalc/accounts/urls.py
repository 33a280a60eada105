from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from discalc.accounts import addresses, resetting, views
from discalc.accounts.forms import ChangePasswordForm
from discalc.accounts.policy import needs_passwords
from discalc.accounts.sign_on import views as sign_on

urlpatterns = [
    path("", views.account, name="account"),
    path("tokens/", views.new_token, name="token-new"),
    path("tokens/<int:pk>/revoke/", views.revoke_token, name="token-revoke"),
    path("mail/", addresses.choose_mail, name="mail-choice"),
    path("confirm/", addresses.send_link, name="address-link"),
    path("confirm/<token>/", addresses.confirm, name="address-confirm"),
    path("sign-on/", sign_on.start, name="sign-on"),
    path("sign-on/answer/", sign_on.answer, name="sign-on-answer"),
    path("sign-on/link/", sign_on.link, name="sign-on-link"),
    path("sign-up/", views.sign_up, name="sign-up"),
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path(
        "password/",
        needs_passwords(
            auth.PasswordChangeView.as_view(
                form_class=ChangePasswordForm,
                template_name="accounts/password_change.html",
                success_url=reverse_lazy("password-changed"),
            )
        ),
        name="password-change",
    ),
    path(
        "password/changed/",
        auth.PasswordResetCompleteView.as_view(template_name="accounts/password_changed.html"),
        name="password-changed",
    ),
    path("reset/", resetting.AskForLink.as_view(), name="password-reset"),
    path(
        "reset/sent/",
        auth.PasswordResetDoneView.as_view(template_name="accounts/password_reset_sent.html"),
        name="password-reset-sent",
    ),
    path("reset/<uidb64>/<token>/", resetting.SetPassword.as_view(), name="password-set"),
]
