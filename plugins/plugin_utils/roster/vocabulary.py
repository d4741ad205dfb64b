"""The words by which lists mark leavers, blocked users and mailboxes that are no people. This is data: standing.py acts on it.

All are in lower case and without accents. A heading is matched without its spaces and punctuation.
"""

from __future__ import annotations

import re


def _any_of(patterns: str) -> str:
    return f"(?:{'|'.join(patterns.split())})"


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Parts of headings
_STATUS = _any_of("""
    status statut estado stato situacao situacion etat active aktiv actif actief activo attivo ativo aktywny enabled
    aktiviert employed beschaftigt indienst allowed current статус актив 状态 状態 在籍 在职
""")
_BLOCKED = _any_of("""
    inactive inaktiv inactif inactief inactivo inativo inattivo nieaktywny deactivated deaktiv desactiv desativ disattiv
    disabled block locked suspend terminated leaver left departed resigned retired (?<!per)former(?!.*name) exemployee
    offboarded archived deleted removed gesperrt sperre geloscht ausgeschieden ausgetreten gekundigt bloque supprime sorti
    geblokkeerd uitgeschakeld verwijderd uitdienst eliminado (?<!tra)baja desligado demitido bloccato sospeso cessato
    zablokowan sparrad уволен заблокирован blokker blokkeren bloquer bloquear suspension 退職 离职 離職 禁用 無効
""")
_LEAVING = _any_of("""
    terminat termdate leav(er|ing|edate) left exit departure departed depart$ separat resign retire offboard delet
    deactivat disabled suspend expir until ^end enddate endof end$ ende$ last(working|work)?day lastdate(of|worked)
    validto inactiv austritt ausgeschieden kundigung befristet bis$ letzterarbeitstag sortie datefin datedefin
    findecontrat uitdienst ^eind einddatum (?<!tra)baja cese salida fechafin fechadefin cessazione datafine desligamento
    demissao saida slut fratr zwolnien zakonczen увольнен termdt suppression 退職 离职 離職
""")
_NO_PERSON = _any_of("shared room resource equipment guest external serviceaccount bot freigegeben gast partage")
_FILLER = _any_of("""
    is has ist est user account employee employment worker staff position assignment member mailbox sign in login logon
    credentials? access flag code type yn yesno ly konto benutzer mitarbeiter anmeldung ung ungs iert ed out t e a o y de
    du del della compte connexion utilisateur cuenta usuario empleado conta utente referenties? credencial(es)?
    lesinformationsdidentification
""")
_SOME_FILLERS = _FILLER + "{0,4}"

STATUS_HEADING = re.compile(_STATUS)
BLOCKED_HEADING = re.compile(_BLOCKED)
LEAVING_HEADING = re.compile(_LEAVING)
# A plain heading says nothing else, as Account Enabled does and POP Enabled does not.
PLAIN_STATUS_HEADING = re.compile(f"{_SOME_FILLERS}(?:(?:{_STATUS}|{_BLOCKED}){_SOME_FILLERS}){{1,3}}")
PLAIN_NO_PERSON_HEADING = re.compile(f"{_SOME_FILLERS}{_NO_PERSON}{_SOME_FILLERS}")
NEGATING_HEADING = re.compile("^(?:is|ist)?(?:not|non|nicht|niet|no(?=acti|longer)|un(?=b?lock))")
KIND_HEADING = re.compile("typ|tipo|kind|categor|kategorie|class|soort|art$|status")
OTHER_STATE_HEADING = re.compile(
    _any_of("""
        marital familienstand civil mfa 2fa 2sv factor sso sync passw kennwort litigation archive(?!d) forward pop imap owa
        audit licen[sc] lizenz billing veteran visa ^tax gender ^sex geschlecht manager admin remote fulltime parttime
        newsletter hidden
    """)
)
OTHER_DATE_HEADING = re.compile(
    _any_of("""
        birth ^dob geburt naissance geboorte nacimiento nascita hire start join begin eintritt entree embauche alta creat
        erstellt modif chang updat refresh report log[io]n signin seen activity sync passw probation probezeit review
        anniversary ^activation licen[sc] visa
    """)
)

# Whole values, without their spaces. Those of LEFT also count as one word of a longer text.
PRESENT = _words("""
    active activated enabled employed current allowed member aktiv aktiviert beschaftigt zulassig actif actief activo
    activa attivo ativo aktywny aktivni aktiivinen indienst активен работает 在籍 在职
""")
LEFT = _words("""
    terminated termed left leaver leavers former resigned retired dismissed departed separated withdrawn deceased
    offboarded exited ended exemployee inactive notactive deactivated deprovisioned disabled suspended blocked locked
    closed archived deleted inaktiv deaktiviert gesperrt blockiert geloscht ausgeschieden ausgetreten gekundigt ehemalig
    ehemalige inactif desactive bloque suspendu supprime sorti sortie parti inactief uitdienst geblokkeerd uitgeschakeld
    vertrokken inactivo inactiva baja bloqueado suspendido despedido desactivado cessato inattivo sospeso bloccato dimesso
    inativo desligado demitido nieaktywny zwolniony zablokowany slutat avslutad fratradt уволен уволена заблокирован 退職 离职
    離職
""")
PEOPLE = _words("""
    user usermailbox userarchive remoteusermailbox linkedmailbox mailbox regular member person employee staff
    benutzer benutzerpostfach mitglied utilisateur membre gebruiker usuario utente
""")
NO_PEOPLE = re.compile(
    _any_of("""
        (remote)?(shared|room|equipment|resource|scheduling|team|group|discovery)mailbox shared(archive)? guest(user|mailuser)?
        (meeting|conference)room (service|system|functional|shared)account distribution(list|group) mailcontact
        (mailuniversal|dynamic)(distribution|security)group freigegeben(espostfach)? (raum|gerate|funktions|sammel)postfach
        gast boite(auxlettres)?partagee gedeeld(postvak|emailbox)? (buzon)?compartido invitado condivisa
    """)
)
# These could also be a department or a site, so they count only under a heading such as Type.
NO_PEOPLE_BY_HEADING = _words("""
    room equipment resource service system group contact alias list bot application functional
    raum gerat gerate ressource gruppe kontakt salle equipement groupe invite partage partagee ruimte groep sala recurso
""")
# Active Directory's msExchRecipientTypeDetails: shared, room and equipment mailboxes, here and in Microsoft 365
NO_PEOPLE_CODES = _words("4 16 32 34359738368 8589934592 17179869184")

# Words of the headings in a migration's list
OLD_SIDE = _words("source src old from export current legacy original quelle quell alt alte ancien ancienne oud origen")
NEW_SIDE = _words("destination dest dst target new import ziel neu neue cible nouveau nouvelle nieuw doel destino")
