# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: fr
  direction: ltr
name: FedCM Mediator
description: Connectez-vous avec FedCM dans les navigateurs qui ne le proposent pas, et découvrez pourquoi une connexion a échoué.
title:
  signin: Se connecter à $1 avec $2
  signup: S’inscrire sur $1 avec $2
  use: Utiliser $1 avec $2
  continue: Continuer vers $1 avec $2
titleOfSeveral:
  signin: Se connecter à $1
  signup: S’inscrire sur $1
  use: Utiliser $1
  continue: Continuer vers $1
notice:
  signin: Se connecter avec $1
  signup: S’inscrire avec $1
  use: Utiliser $1
  continue: Continuer avec $1
  error: Impossible avec $1
  two: $1 ou $2
  many: $1 ou $2 autres
  onSite: sur $1
  withShortcut: sur $1 · $2
  spoken: $1, sur $2.
  spokenWithShortcut: $1, sur $2. Appuyez sur $3 pour ouvrir l’invite de connexion.
  signingIn: Connexion avec $1…
  signedIn: "Connexion réussie : $1"
  notSignedIn: "Connexion arrêtée : $1"
dialog:
  embeddedIn: $1 intègre du contenu du site $2
  loading: Chargement des comptes…
  verifying: Vérification…
  autoReauthn: Connexion en cours…
  accounts: Comptes
  returning: Déjà utilisé
  continue: Continuer
  continueAs: Continuer comme $1
  close: Fermer
  back: Retour
  otherAccount: Utiliser un autre compte
  otherAccountAt: Utiliser un autre compte $1
  signInTo: Se connecter à $1
  mismatch: Vous pouvez utiliser votre compte $1 sur ce site. Pour continuer, connectez-vous à $1.
  providerDown: $1 est indisponible pour le moment. Réessayez un peu plus tard ou continuez vers sa page de connexion.
  down: Indisponible pour le moment
  disclosure: Si vous continuez, $1 communiquera $2 à $3.
  policies: Consultez $1 de ce site.
  privacyPolicy: la politique de confidentialité
  termsOfService: les conditions d’utilisation
  gotIt: Compris
  moreDetails: Plus de détails
register:
  title: Utiliser $1 pour vous connecter à d’autres sites ?
  what: Les sites qui vous laissent choisir votre propre fournisseur vous proposeront vos comptes $1.
  privacy: La liste de vos comptes est demandée au fournisseur à chaque fois, mais le site ne lui est indiqué qu’une fois un compte choisi. Vous pouvez supprimer ce fournisseur sous « State », dans les paramètres de l’extension.
  allow: Autoriser
field:
  name: votre nom
  email: votre adresse e-mail
  picture: votre photo de profil
  tel: votre numéro de téléphone
  username: votre nom d’utilisateur
errorTitle:
  invalid_request: $1 ne peut pas continuer avec $2
  unauthorized_client: $1 ne peut pas continuer avec $2
  access_denied: Vérifiez que vous avez choisi le bon compte
  server_error: Une erreur s’est produite chez $2
  temporarily_unavailable: Réessayez plus tard
  other: Impossible de continuer avec $2
errorText:
  invalid_request: $1 a envoyé une demande incompréhensible pour $2. Choisissez un autre moyen de continuer sur $1.
  unauthorized_client: $2 n’autorise pas $1 à utiliser ce mode de connexion. Choisissez un autre moyen de continuer sur $1.
  access_denied: $2 a refusé de connecter ce compte à $1. Essayez un autre compte ou un autre moyen de continuer.
  server_error: $2 a rencontré un problème. Réessayez ou choisissez un autre moyen de continuer sur $1.
  temporarily_unavailable: $2 est indisponible pour le moment. Réessayez un peu plus tard ou choisissez un autre moyen de continuer sur $1.
  other: Une erreur s’est produite. Réessayez ou choisissez un autre moyen de continuer sur $1.
crash:
  title: Impossible d’afficher cet écran.
  reload: Actualiser
toolbar:
  relaxed: "FedCM Mediator : une protection est assouplie"
  noPermission: "FedCM Mediator : l’accès aux sites est nécessaire"
permission:
  granted: L’extension dispose de l’accès dont elle a besoin.
  missing: L’extension doit accéder à tous les sites pour leur proposer FedCM et joindre leurs fournisseurs d’identité.
  grant: Autoriser l’accès
popup:
  noSite: Ouvrez un site web pour voir ses connexions.
  allow: Autoriser FedCM sur ce site
  asChrome: Indiquer à ce site que le navigateur est Chrome
  asChromeHelp: Pour les sites qui ne proposent FedCM qu’à Chrome. Leurs autres modes de connexion risquent de ne plus fonctionner.
  localNetwork: Autoriser ce site à accéder à votre appareil et à votre réseau
  reload: Actualisez la page pour appliquer ce changement.
  private: Les paramètres des sites sont enregistrés sur le disque. Modifiez-les donc depuis une fenêtre normale.
  openPrompt: Ouvrir l’invite de connexion
  connected: Comptes associés
  noneConnected: Aucun compte n’est associé à ce site.
  inFrame: Dans du contenu intégré du site $1
  remove: Supprimer
  removeAccount: Supprimer $1
  removed: Supprimé
  undo: Annuler
  undoRemoval: Annuler la suppression du compte $1
  lastUsed: "Dernière utilisation : $1"
  cooldown: Les invites sont suspendues jusqu’au $1.
  autoReauthnCooldown: La connexion automatique est suspendue jusqu’au $1.
  notTheButton: Cela ne devrait pas concerner le bouton de connexion du site.
  lift: Lever la suspension
  lifted: La suspension est levée.
  standsAside: Les sites utilisent le FedCM du navigateur, et cette extension n’intervient pas. Vous pouvez modifier ce choix dans ses paramètres.
  relaxed: Un paramètre pour développeurs assouplit une protection.
  options: Journal et paramètres
  shutOut: FedCM Mediator ne peut pas fonctionner sur cette page
  shutOutHelp: Un autre outil, sans doute la fonction de clés d’accès d’un gestionnaire de mots de passe, a pris le contrôle des demandes de connexion de la page. Utilisez les autres modes de connexion du site, ou désactivez cette fonction et actualisez la page.
  lastFailure: La dernière connexion à ce site a échoué
  notOffered: Ce site n’a pas pu vous proposer de connexion
  seeEntry: Voir les détails dans le journal
blame:
  provider: Le fournisseur d’identité a refusé, ou a envoyé une réponse inutilisable. C’est au fournisseur ou au site d’y remédier.
  site: Ce site a fait sa demande d’une manière qui ne peut pas fonctionner. Lui seul peut y remédier.
  outage: Le fournisseur d’identité était indisponible lors de la dernière tentative. Réessayez un peu plus tard et, si cela persiste, vérifiez votre connexion réseau.
  localNetwork: Ce site a demandé une ressource sur votre appareil ou votre réseau, ce qui a été refusé. Ne l’autorisez que si vous y hébergez un fournisseur d’identité.
  proxy: Cet onglet utilise son propre proxy, que l’extension ne peut pas emprunter. Rien n’a été envoyé, afin que votre adresse reste masquée. Utilisez les autres modes de connexion du site.
  signedOut: Vous n’avez pas de session ouverte chez le fournisseur d’identité avec un compte que ce site peut utiliser. Connectez-vous chez le fournisseur, puis réessayez.
  unanswered: Lors de la dernière demande, le fournisseur d’identité n’a indiqué aucun compte. Il était peut-être en panne. Pour réessayer, utilisez le bouton de connexion de ce site ou rendez-vous sur le site du fournisseur.
  cookies: Votre navigateur bloque les cookies du fournisseur d’identité, qui ne sait donc pas que votre session est ouverte.
  paused: Les invites sont suspendues sur ce site pour le moment.
  turnedOff: Vous avez désactivé ces invites.
  unfinished: La fenêtre du fournisseur d’identité s’est fermée avant la fin de la connexion.
  extension: L’extension n’a pas pu remplir son rôle.
welcome:
  title: FedCM Mediator est installé
  what: Certains sites vous permettent de vous connecter avec un compte que vous avez déjà, grâce à une invite du navigateur appelée FedCM. Cette extension affiche cette invite, y compris dans les navigateurs qui n’en ont pas.
  privacy: Elle ne communique qu’avec les fournisseurs d’identité indiqués par les sites. Rien n’est envoyé à ses créateurs.
  control: Utilisez son bouton dans la barre d’outils pour la désactiver sur un site ou supprimer un compte associé.
  pin: Épinglez ce bouton depuis le menu des extensions du navigateur pour voir quand une invite est en attente.
  notInPrivate: L’extension n’est pas autorisée dans les fenêtres de navigation privée. Pour l’y utiliser aussi, autorisez-la sur sa page dans la liste des extensions du navigateur.
  choice: Ce navigateur a son propre FedCM. Lequel les sites doivent-ils utiliser ?
  always: FedCM Mediator
  alwaysHelp: Commence par une petite notification et explique les échecs. L’accès au stockage (Storage Access) n’étant pas accordé automatiquement, le contenu intégré d’un fournisseur devra peut-être vous demander l’accès à ses cookies.
  fallback: Celui du navigateur
  fallbackHelp: L’extension n’intervient pas. Vous pourrez modifier ce choix plus tard dans ses paramètres.
  developers: Vous développez avec FedCM ? Le journal explique chaque échec de connexion.
  done: Terminé
