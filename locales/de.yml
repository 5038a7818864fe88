# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: de
  direction: ltr
name: FedCM Mediator
description: Melden Sie sich mit FedCM auch in Browsern an, denen es fehlt, und erfahren Sie, warum eine Anmeldung fehlgeschlagen ist.
title:
  signin: Mit $2 bei $1 anmelden
  signup: Mit $2 bei $1 registrieren
  use: $1 mit $2 nutzen
  continue: Mit $2 weiter zu $1
titleOfSeveral:
  signin: Bei $1 anmelden
  signup: Bei $1 registrieren
  use: $1 nutzen
  continue: Weiter zu $1
notice:
  signin: Mit $1 anmelden
  signup: Mit $1 registrieren
  use: Mit $1 nutzen
  continue: Weiter mit $1
  error: Mit $1 nicht möglich
  two: $1 oder $2
  many: $1 oder $2 anderen
  onSite: auf $1
  withShortcut: auf $1 · $2
  spoken: $1, auf $2.
  spokenWithShortcut: $1, auf $2. Drücken Sie $3, um den Anmeldedialog zu öffnen.
  signingIn: Anmeldung mit $1…
  signedIn: Mit $1 angemeldet
  notSignedIn: "$1: Anmeldung gestoppt"
dialog:
  embeddedIn: $1 bettet Inhalte von $2 ein
  loading: Konten werden geladen…
  verifying: Wird überprüft…
  autoReauthn: Sie werden angemeldet…
  accounts: Konten
  returning: Bereits verwendet
  continue: Weiter
  continueAs: Weiter als $1
  close: Schließen
  back: Zurück
  otherAccount: Anderes Konto verwenden
  otherAccountAt: Anderes Konto bei $1 verwenden
  signInTo: Bei $1 anmelden
  mismatch: Sie können Ihr Konto bei $1 auf dieser Website verwenden. Melden Sie sich bei $1 an, um fortzufahren.
  providerDown: $1 ist gerade nicht verfügbar. Versuchen Sie es später erneut oder gehen Sie weiter zur Anmeldeseite des Anbieters.
  down: Gerade nicht verfügbar
  disclosure: Wenn Sie fortfahren, gibt $1 $2 an $3 weiter.
  policies: Lesen Sie die $1 dieser Website.
  privacyPolicy: Datenschutzerklärung
  termsOfService: Nutzungsbedingungen
  gotIt: Verstanden
  moreDetails: Weitere Details
register:
  title: $1 zur Anmeldung bei anderen Websites verwenden?
  what: Websites, auf denen Sie einen eigenen Anbieter nutzen können, bieten Ihnen dann Ihre Konten bei $1 an.
  privacy: Der Anbieter wird jedes Mal nach Ihren Konten gefragt, erfährt aber erst, um welche Website es geht, wenn Sie ein Konto auswählen. Sie können ihn in den Einstellungen der Erweiterung unter „State“ entfernen.
  allow: Erlauben
field:
  name: Ihren Namen
  email: Ihre E-Mail-Adresse
  picture: Ihr Profilbild
  tel: Ihre Telefonnummer
  username: Ihren Benutzernamen
errorTitle:
  invalid_request: $1 kann nicht mit $2 fortfahren
  unauthorized_client: $1 kann nicht mit $2 fortfahren
  access_denied: Prüfen Sie, ob Sie das richtige Konto gewählt haben
  server_error: Bei $2 ist etwas schiefgelaufen
  temporarily_unavailable: Versuchen Sie es später erneut
  other: Fortfahren mit $2 nicht möglich
errorText:
  invalid_request: $1 hat eine Anfrage gesendet, die $2 nicht verstehen konnte. Fahren Sie bei $1 auf andere Weise fort.
  unauthorized_client: $2 erlaubt der Website $1 diese Art der Anmeldung nicht. Fahren Sie bei $1 auf andere Weise fort.
  access_denied: $2 hat es abgelehnt, dieses Konto bei $1 anzumelden. Versuchen Sie es mit einem anderen Konto oder auf andere Weise.
  server_error: Bei $2 ist ein Problem aufgetreten. Versuchen Sie es erneut oder fahren Sie bei $1 auf andere Weise fort.
  temporarily_unavailable: $2 ist gerade nicht verfügbar. Versuchen Sie es später erneut oder fahren Sie bei $1 auf andere Weise fort.
  other: Etwas ist schiefgelaufen. Versuchen Sie es erneut oder fahren Sie bei $1 auf andere Weise fort.
crash:
  title: Diese Ansicht konnte nicht angezeigt werden.
  reload: Neu laden
toolbar:
  relaxed: "FedCM Mediator: Eine Schutzfunktion ist gelockert"
  noPermission: "FedCM Mediator: Zugriff auf Websites erforderlich"
permission:
  granted: Die Erweiterung hat den nötigen Zugriff.
  missing: Die Erweiterung braucht Zugriff auf alle Websites, um ihnen FedCM anzubieten und ihre Identitätsanbieter zu erreichen.
  grant: Zugriff erlauben
popup:
  noSite: Öffnen Sie eine Website, um die Anmeldungen dort zu sehen.
  allow: FedCM auf dieser Website erlauben
  asChrome: Gegenüber dieser Website als Chrome ausgeben
  asChromeHelp: Für Websites, die FedCM nur in Chrome anbieten. Deren andere Anmeldemethoden funktionieren dann eventuell nicht mehr.
  localNetwork: Dieser Website Zugriff auf Ihr Gerät und Ihr Netzwerk erlauben
  reload: Laden Sie die Seite neu, um die Änderung anzuwenden.
  private: Website-Einstellungen werden auf der Festplatte gespeichert. Ändern Sie sie daher in einem normalen Fenster.
  openPrompt: Anmeldedialog öffnen
  connected: Verknüpfte Konten
  noneConnected: Mit dieser Website ist kein Konto verknüpft.
  inFrame: In eingebetteten Inhalten von $1
  remove: Entfernen
  removeAccount: $1 entfernen
  removed: Entfernt
  undo: Rückgängig
  undoRemoval: Entfernen von $1 rückgängig machen
  lastUsed: "Zuletzt verwendet: $1"
  cooldown: Anmeldedialoge sind bis $1 pausiert.
  autoReauthnCooldown: Die automatische Anmeldung ist bis $1 pausiert.
  notTheButton: Die Anmeldeschaltfläche der Website sollte davon nicht betroffen sein.
  lift: Pause beenden
  lifted: Die Pause ist beendet.
  standsAside: Websites verwenden das FedCM des Browsers, und diese Erweiterung hält sich heraus. Sie können das in ihren Einstellungen ändern.
  relaxed: Eine Entwicklereinstellung lockert eine Schutzfunktion.
  options: Protokoll und Einstellungen
  shutOut: FedCM Mediator kann auf dieser Seite nicht arbeiten
  shutOutHelp: Etwas anderes, vermutlich die Passkey-Funktion eines Passwortmanagers, hat die Anmeldeanfragen der Seite übernommen. Nutzen Sie die anderen Anmeldemethoden der Website oder schalten Sie diese Funktion aus und laden Sie die Seite neu.
  lastFailure: Die letzte Anmeldung hier ist fehlgeschlagen
  notOffered: Diese Website konnte Ihnen keine Anmeldung anbieten
  seeEntry: Details im Protokoll ansehen
blame:
  provider: Der Identitätsanbieter hat abgelehnt oder etwas Unbrauchbares gesendet. Das muss der Anbieter oder die Website beheben.
  site: Diese Website hat eine Anfrage gestellt, die so nicht funktionieren kann. Das kann nur die Website ändern.
  outage: Der Identitätsanbieter war bei der letzten Anfrage nicht verfügbar. Versuchen Sie es später erneut, und prüfen Sie Ihre Verbindung, falls es dabei bleibt.
  localNetwork: Diese Website wollte auf etwas auf Ihrem Gerät oder in Ihrem Netzwerk zugreifen. Das wurde abgelehnt. Erlauben Sie es nur, wenn Sie dort einen Identitätsanbieter betreiben.
  proxy: Dieser Tab nutzt einen eigenen Proxy, den die Erweiterung nicht verwenden kann. Es wurde nichts gesendet, damit Ihre Adresse verborgen bleibt. Nutzen Sie die anderen Anmeldemöglichkeiten der Website.
  signedOut: Sie sind beim Identitätsanbieter mit keinem Konto angemeldet, das diese Website verwenden kann. Melden Sie sich dort an und versuchen Sie es erneut.
  unanswered: Bei der letzten Anfrage hat der Identitätsanbieter kein Konto genannt. Vielleicht war er ausgefallen. Nutzen Sie die Anmeldeschaltfläche dieser Website oder besuchen Sie den Anbieter, um es erneut zu versuchen.
  cookies: Ihr Browser blockiert die Cookies des Identitätsanbieters. Daher weiß dieser nicht, dass Sie angemeldet sind.
  paused: Anmeldedialoge sind auf dieser Website vorerst pausiert.
  turnedOff: Sie haben diese Anmeldedialoge ausgeschaltet.
  unfinished: Das Fenster des Identitätsanbieters wurde geschlossen, bevor Sie angemeldet waren.
  extension: Die Erweiterung konnte ihre Aufgabe nicht ausführen.
welcome:
  title: FedCM Mediator ist installiert
  what: Bei manchen Websites können Sie sich mit einem Konto anmelden, das Sie schon haben – über einen Anmeldedialog des Browsers namens FedCM. Diese Erweiterung zeigt diesen Dialog an, auch in Browsern, die keinen haben.
  privacy: Die Erweiterung kommuniziert nur mit den Identitätsanbietern, die von Websites genannt werden. An ihre Entwickler wird nichts gesendet.
  control: Über ihre Schaltfläche in der Symbolleiste können Sie die Erweiterung für eine Website ausschalten oder ein verknüpftes Konto entfernen.
  pin: Heften Sie die Schaltfläche über das Erweiterungsmenü des Browsers an, um zu sehen, wenn ein Anmeldedialog wartet.
  notInPrivate: In privaten Fenstern und Inkognitofenstern ist die Erweiterung nicht zugelassen. Um sie auch dort zu verwenden, erlauben Sie das auf ihrer Seite in der Erweiterungsliste des Browsers.
  choice: Dieser Browser hat ein eigenes FedCM. Welches sollen Websites verwenden?
  always: FedCM Mediator
  alwaysHelp: Zeigt zuerst einen kleinen Hinweis und erklärt Fehler. Speicherzugriff (Storage Access) wird nicht automatisch gewährt, daher müssen eingebettete Inhalte eines Anbieters Sie eventuell um Zugriff auf dessen Cookies bitten.
  fallback: Das des Browsers
  fallbackHelp: Die Erweiterung hält sich heraus. Sie können das später in ihren Einstellungen ändern.
  developers: Sie entwickeln mit FedCM? Das Protokoll erklärt jede fehlgeschlagene Anmeldung.
  done: Fertig
