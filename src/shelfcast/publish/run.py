"""A publication, from top to bottom."""

from contextlib import suppress
from pathlib import Path

from shelfcast.errors import UserError
from shelfcast.inputs.digests import changed_files
from shelfcast.inputs.schema import ORDER_INPUTS
from shelfcast.inputs.sources import source_of
from shelfcast.loading.tables import folder_in, settings_in
from shelfcast.publish.catching_up import catch_up
from shelfcast.publish.database import load_database
from shelfcast.publish.destination import DATABASE
from shelfcast.publish.history import History
from shelfcast.publish.holds import Acceptance, accept, check_not_held
from shelfcast.publish.marts import Marts
from shelfcast.publish.overlaps import check_no_overlap
from shelfcast.publish.places import destination_of, objection
from shelfcast.publish.project import Project, names_of
from shelfcast.publish.release import write_documents_of, write_sources, writing_marts
from shelfcast.publish.summary import summary
from shelfcast.runtime.memory import Budget
from shelfcast.runtime.progress import Progress
from shelfcast.settings import INPUT_NAMES, Settings


class NotReady(Exception):
    """The marts are not those of one whole, sound run. `status` is what fct_runs calls that."""

    def __init__(self, *reason: str, status: str = "partial") -> None:
        super().__init__(*reason)
        self.status = status


def run_publication(
    project: Project, publish_dir: str | None, acceptance: Acceptance | None
) -> list[str]:
    """`publish_dir` replaces the build's. Returns the summary."""
    session, history, settings = project.session, History(project), _settings_if_ready(project)
    settings = settings.model_copy(update={"publish_dir": publish_dir or settings.publish_dir})
    marts = Marts(session, {name: project.relations[name] for name in project.marts})
    check_no_overlap(session, settings)
    with suppress(UserError):  # publishing meets the same trouble, and says more
        catch_up(session, settings)
    released = accept(marts, history, acceptance) if acceptance else []
    if history.status != "green":
        check_not_held(marts, history, settings)
    with Progress("history", 1):
        history.store()
    try:
        if refusal := objection(settings):
            raise UserError(refusal)
        with Progress("publishing", 1), history.going_live():
            place = _release(marts, history, settings)
    except UserError as error:
        raise UserError(
            f"The marts were built but could not be published. {error} The last set in publish_dir is as it "
            "was. To finish this one, run dbt run-operation shelfcast.publish."
        ) from None
    overrun = Budget.of(settings, session).overrun()
    return [
        *released,
        *filter(None, [overrun]),
        *summary(marts, settings.model_copy(update={"publish_dir": place})),
    ]


def _release(marts: Marts, history: History, settings: Settings) -> str:
    """Returns where readers find it."""

    def write(folder: Path) -> None:
        with writing_marts(marts, history.run_id, folder) as written:
            write_sources(history.project.marts, settings.marts_schema, folder)
            write_documents_of(written, folder, settings, history.run_id)

    def load(folder: Path) -> None:
        """After the upload, as all that can then still fail is the switch to the new release."""
        if variable := settings.publish_connection:
            load_database(variable, settings.marts_schema, history.project.marts, folder / DATABASE)

    with destination_of(settings) as destination:
        return destination.publish(history.run_id, write, settings.kept_sets, load)


def _settings_if_ready(project: Project) -> Settings:
    if unbuilt := project.lacking(project.models):
        raise NotReady(
            f"These models did not finish, or are older than what they were built from: {names_of(unbuilt)}. "
            "Run dbt build."
        )
    checked = project.session.sql(
        f"select settings, folder from {project.relations['checked_settings']}"
    )
    settings = settings_in(checked)
    sources = (source_of(name, settings) for name in INPUT_NAMES)
    if failed := project.failures(
        [each.table for each in sources if each.table and not (each.connection or each.catalog)]
    ):
        reason = f"These failed, and bear on its inputs or marts: {names_of(failed)}. Fix them, and run them again."
        raise NotReady(reason, status="failed")
    # `dbt retry` does not read a file again if a later model failed because of it.
    for name in INPUT_NAMES:
        for file in changed_files(project.session, name, settings, folder_in(checked)):
            command = "shelfcast order" if name in ORDER_INPUTS else "dbt build"
            raise NotReady(f"{file} has changed since it was read. Run {command}.")
    return settings
