# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: it
  direction: ltr
name: FedCM Mediator
description: Accedi con FedCM nei browser che non lo includono e scopri perché un accesso non è riuscito.
title:
  signin: Accedi a $1 con $2
  signup: Registrati su $1 con $2
  use: Usa $1 con $2
  continue: Continua su $1 con $2
titleOfSeveral:
  signin: Accedi a $1
  signup: Registrati su $1
  use: Usa $1
  continue: Continua su $1
notice:
  signin: Accedi con $1
  signup: Registrati con $1
  use: Usa $1
  continue: Continua con $1
  error: Impossibile con $1
  two: $1 o $2
  many: $1 o altri $2
  onSite: su $1
  withShortcut: su $1 · $2
  spoken: $1, su $2.
  spokenWithShortcut: $1, su $2. Premi $3 per aprire la finestra di accesso.
  signingIn: Accesso con $1…
  signedIn: Accesso eseguito con $1
  notSignedIn: "Accesso interrotto: $1"
dialog:
  embeddedIn: $1 incorpora contenuti di $2
  loading: Caricamento degli account…
  verifying: Verifica in corso…
  autoReauthn: Accesso in corso…
  accounts: Account
  returning: Già usato
  continue: Continua
  continueAs: Continua come $1
  close: Chiudi
  back: Indietro
  otherAccount: Usa un altro account
  otherAccountAt: Usa un altro account $1
  signInTo: Accedi a $1
  mismatch: Puoi usare il tuo account $1 su questo sito. Per continuare, accedi a $1.
  providerDown: $1 non è al momento disponibile. Riprova tra poco o prosegui verso la sua pagina di accesso.
  down: Al momento non disponibile
  disclosure: Se continui, $1 condividerà $2 con $3.
  policies: Consulta $1 di questo sito.
  privacyPolicy: l’informativa sulla privacy
  termsOfService: i termini di servizio
  gotIt: Ho capito
  moreDetails: Altri dettagli
register:
  title: Usare $1 per accedere ad altri siti?
  what: I siti che ti permettono di usare un provider a tua scelta ti proporranno i tuoi account $1.
  privacy: I tuoi account vengono richiesti ogni volta al provider, che però non sa di quale sito si tratta finché non scegli un account. Puoi rimuovere il provider in «State», nelle impostazioni dell’estensione.
  allow: Consenti
field:
  name: il tuo nome
  email: il tuo indirizzo email
  picture: la tua immagine del profilo
  tel: il tuo numero di telefono
  username: il tuo nome utente
errorTitle:
  invalid_request: $1 non può continuare con $2
  unauthorized_client: $1 non può continuare con $2
  access_denied: Controlla di aver scelto l’account giusto
  server_error: Si è verificato un errore su $2
  temporarily_unavailable: Riprova più tardi
  other: Impossibile continuare con $2
errorText:
  invalid_request: $1 ha inviato una richiesta che $2 non ha potuto interpretare. Scegli un altro modo per continuare su $1.
  unauthorized_client: $2 non consente a $1 di usare questo metodo di accesso. Scegli un altro modo per continuare su $1.
  access_denied: $2 ha rifiutato l’accesso a $1 con questo account. Prova un altro account o un altro modo per continuare.
  server_error: $2 ha riscontrato un problema. Riprova o scegli un altro modo per continuare su $1.
  temporarily_unavailable: $2 non è al momento disponibile. Riprova tra poco o scegli un altro modo per continuare su $1.
  other: Si è verificato un errore. Riprova o scegli un altro modo per continuare su $1.
crash:
  title: Impossibile mostrare questa schermata.
  reload: Ricarica
toolbar:
  relaxed: "FedCM Mediator: una protezione è ridotta"
  noPermission: "FedCM Mediator: serve l’autorizzazione per i siti"
permission:
  granted: L’estensione ha l’autorizzazione necessaria.
  missing: L’estensione ha bisogno dell’autorizzazione per tutti i siti, per offrire loro FedCM e contattare i loro provider di identità.
  grant: Autorizza
popup:
  noSite: Apri un sito web per vederne gli accessi.
  allow: Consenti FedCM su questo sito
  asChrome: Indica a questo sito che il browser è Chrome
  asChromeHelp: Per i siti che offrono FedCM solo a Chrome. Gli altri loro metodi di accesso potrebbero smettere di funzionare.
  localNetwork: Consenti a questo sito di raggiungere il tuo dispositivo e la tua rete
  reload: Ricarica la pagina per applicare la modifica.
  private: Le impostazioni dei siti vengono salvate su disco, quindi modificale da una finestra normale.
  openPrompt: Apri la finestra di accesso
  connected: Account collegati
  noneConnected: Nessun account è collegato a questo sito.
  inFrame: In contenuti incorporati di $1
  remove: Rimuovi
  removeAccount: Rimuovi $1
  removed: Rimosso
  undo: Annulla
  undoRemoval: Annulla la rimozione di $1
  lastUsed: "Ultimo utilizzo: $1"
  cooldown: Le finestre di accesso sono sospese fino al giorno $1.
  autoReauthnCooldown: L’accesso automatico è sospeso fino al giorno $1.
  notTheButton: Questo non dovrebbe riguardare il pulsante di accesso del sito.
  lift: Termina la sospensione
  lifted: La sospensione è terminata.
  standsAside: I siti usano il FedCM del browser e questa estensione non interviene. Puoi cambiare questa scelta nelle sue impostazioni.
  relaxed: Un’impostazione per sviluppatori riduce una protezione.
  options: Registro e impostazioni
  shutOut: FedCM Mediator non può funzionare in questa pagina
  shutOutHelp: Qualcos’altro, probabilmente la funzione passkey di un gestore di password, ha preso il controllo delle richieste di accesso della pagina. Usa gli altri metodi di accesso del sito, oppure disattiva quella funzione e ricarica la pagina.
  lastFailure: L’ultimo accesso a questo sito non è riuscito
  notOffered: Questo sito non ha potuto proporti l’accesso
  seeEntry: Vedi i dettagli nel registro
blame:
  provider: Il provider di identità ha rifiutato la richiesta o ha inviato una risposta inutilizzabile. Spetta al provider o al sito risolvere il problema.
  site: Questo sito ha fatto la richiesta in un modo che non può funzionare. Solo il sito può rimediare.
  outage: Il provider di identità non era disponibile all’ultimo tentativo. Riprova tra poco e, se il problema persiste, controlla la connessione.
  localNetwork: Questo sito ha richiesto qualcosa sul tuo dispositivo o nella tua rete e la richiesta è stata rifiutata. Consentilo solo se lì gestisci un provider di identità.
  proxy: Questa scheda usa un proprio proxy, che l’estensione non può utilizzare. Non è stato inviato nulla, così il tuo indirizzo resta nascosto. Usa gli altri metodi di accesso del sito.
  signedOut: Non hai eseguito l’accesso al provider di identità con un account che questo sito può usare. Accedi al provider e riprova.
  unanswered: All’ultima richiesta, il provider di identità non ha indicato alcun account. Forse era fuori servizio. Per riprovare, usa il pulsante di accesso di questo sito o visita il sito del provider.
  cookies: Il browser blocca i cookie del provider di identità, che quindi non sa che hai eseguito l’accesso.
  paused: Per ora le finestre di accesso sono sospese su questo sito.
  turnedOff: Hai disattivato queste finestre di accesso.
  unfinished: La finestra del provider di identità si è chiusa prima che l’accesso fosse completato.
  extension: L’estensione non è riuscita a fare la sua parte.
welcome:
  title: FedCM Mediator è installato
  what: Alcuni siti ti permettono di accedere con un account che hai già, tramite una finestra del browser chiamata FedCM. Questa estensione mostra quella finestra, anche nei browser che non ce l’hanno.
  privacy: Comunica solo con i provider di identità indicati dai siti. Non viene inviato nulla ai suoi autori.
  control: Usa il suo pulsante nella barra degli strumenti per disattivarla su un sito o rimuovere un account collegato.
  pin: Fissa il pulsante dal menu delle estensioni del browser per vedere quando c’è una finestra di accesso in attesa.
  notInPrivate: L’estensione non è consentita nelle finestre anonime o in incognito. Per usarla anche lì, consentilo dalla sua pagina nell’elenco delle estensioni del browser.
  choice: Questo browser ha un proprio FedCM. Quale devono usare i siti?
  always: FedCM Mediator
  alwaysHelp: Inizia con un piccolo avviso e spiega gli errori. Non concede automaticamente l’accesso ai dati memorizzati (Storage Access), quindi i contenuti incorporati di un provider potrebbero doverti chiedere il permesso di usare i suoi cookie.
  fallback: Quello del browser
  fallbackHelp: L’estensione non interviene. Puoi cambiare questa scelta in seguito nelle sue impostazioni.
  developers: Sviluppi con FedCM? Il registro spiega ogni accesso non riuscito.
  done: Fine
