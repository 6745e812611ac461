"""From the keys of a project to the look of its outputs."""

from rcdraw.presentation import Presentation
from rcdraw.project.document import Document
from rcdraw.project.problems import Problems
from rcdraw.project.schema.presentation import PresentationKeys


def presentation_of(
    settings: PresentationKeys, document: Document | None = None, problems: Problems | None = None
) -> Presentation:
    title_block = {key: text for key, text in settings.title_block.model_dump().items() if text}
    return Presentation(settings.language, settings.paper, title_block, settings.report, ifc=settings.ifc.options())
