from django import template

from apps.certificates import kinds, notes

register = template.Library()

register.filter("readable", kinds.readable)
register.filter("notes", notes.notes_of)
register.filter("flags", notes.flags_of)
