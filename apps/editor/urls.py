from django.urls import path

from . import listing_views, views
from .listings import LISTINGS

app_name = "editor"
urlpatterns = [
    path("projects/<uuid:project_id>/networks/", views.study, name="study"),
    path("projects/<uuid:project_id>/networks/edits/", views.edits, name="edits"),
]
for name, listing in LISTINGS.items():
    at, about = f"settings/{name}/", {"listing": listing}
    urlpatterns += [
        path(at, listing_views.entries, about, name=name),
        path(f"{at}<uuid:appliance_id>/remove/", listing_views.remove, about, name=f"remove-{name[:-1]}"),
        path(f"{at}import/", listing_views.import_entries, about, name=f"import-{name}"),
        path(f"{at}workbook/", listing_views.export_entries, about, name=f"export-{name}"),
    ]
