"""The pages that cost more than most, by URL name. The API and the account forms count for themselves.

The calculator's panel is left out on purpose: counting it would write to the database at every keystroke.
"""

from discalc.limits.rates import SHEETS, VERIFICATIONS, WHOLE_PROJECTS, Rate

# These take a file, and refuse one that is too large in their own words.
UPLOADS = frozenset({"verify", "list-import", "nameplate-import", "project-edit", "attachment-new", "api:attach_file"})

# Counted whatever the method.
DOWNLOADS: dict[str, Rate] = {
    "device-sheet": SHEETS,
    "device-datasheet": SHEETS,
    "revision-review-copy": SHEETS,
    "revision-datasheet": SHEETS,
    "attachment": SHEETS,
    "revision-attachment": SHEETS,
    "list-template": SHEETS,
    "project-summary": WHOLE_PROJECTS,
}

# Counted when the form is sent; showing it is cheap.
FORMS: dict[str, Rate] = {
    "case-sheet": SHEETS,
    "device-issue": SHEETS,
    "revision-sign": SHEETS,
    "verify": VERIFICATIONS,
    "list-import": WHOLE_PROJECTS,
    "project-sample": WHOLE_PROJECTS,
    "nameplate-import": WHOLE_PROJECTS,
    "list-answer": WHOLE_PROJECTS,
    "list-export": WHOLE_PROJECTS,
    "project-edit": SHEETS,  # It may bring a picture to decode.
    "attachment-new": SHEETS,
    "header-new": SHEETS,
    "header-edit": SHEETS,
    "header-calculate": WHOLE_PROJECTS,
    "project-causes": WHOLE_PROJECTS,
    "project-duplicate": WHOLE_PROJECTS,
}
