# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: ja
  direction: ltr
name: FedCM Mediator
description: FedCM に対応していないブラウザでも FedCM でログインでき、ログインに失敗した理由も確認できます。
title:
  signin: $2 で $1 にログイン
  signup: $2 で $1 に登録
  use: $2 で $1 を利用
  continue: $2 で $1 に進む
titleOfSeveral:
  signin: $1 にログイン
  signup: $1 に登録
  use: $1 を利用
  continue: $1 に進む
notice:
  signin: $1 でログイン
  signup: $1 で登録
  use: $1 を使用
  continue: $1 で続行
  error: $1 では続行できません
  two: $1 か $2
  many: $1 か他 $2 件
  onSite: "サイト: $1"
  withShortcut: "サイト: $1 · $2"
  spoken: $1。サイトは $2 です。
  spokenWithShortcut: $1。サイトは $2 です。$3 を押すとログインダイアログが開きます。
  signingIn: $1 でログイン中…
  signedIn: $1 でログインしました
  notSignedIn: $1 でのログイン中止
dialog:
  embeddedIn: $1 には $2 のコンテンツが埋め込まれています
  loading: アカウントを読み込んでいます…
  verifying: 確認しています…
  autoReauthn: ログインしています…
  accounts: アカウント
  returning: 以前に使用
  continue: 続行
  continueAs: $1 として続行
  close: 閉じる
  back: 戻る
  otherAccount: 別のアカウントを使用
  otherAccountAt: $1 の別のアカウントを使用
  signInTo: $1 にログイン
  mismatch: このサイトでは $1 のアカウントを使用できます。続行するには $1 にログインしてください。
  providerDown: $1 は現在利用できません。しばらくしてからもう一度試すか、プロバイダのログインページに進んでください。
  down: 現在利用できません
  disclosure: 続行すると、$1 はあなたの$2を $3 に提供します。
  policies: このサイトの$1をご確認ください。
  privacyPolicy: プライバシーポリシー
  termsOfService: 利用規約
  gotIt: OK
  moreDetails: 詳細
register:
  title: 他のサイトへのログインに $1 を使用しますか？
  what: 好きなプロバイダを使えるサイトで、$1 のアカウントが候補として表示されるようになります。
  privacy: プロバイダには毎回アカウントを問い合わせますが、アカウントを選ぶまで、どのサイトかは伝えません。このプロバイダは、拡張機能の設定の「State」で削除できます。
  allow: 許可
field:
  name: 名前
  email: メールアドレス
  picture: プロフィール写真
  tel: 電話番号
  username: ユーザー名
errorTitle:
  invalid_request: $1 は $2 を使って続行できません
  unauthorized_client: $1 は $2 を使って続行できません
  access_denied: 正しいアカウントを選んだか確認してください
  server_error: $2 で問題が発生しました
  temporarily_unavailable: 後でもう一度お試しください
  other: $2 では続行できません
errorText:
  invalid_request: $1 が送信したリクエストを $2 が解釈できませんでした。$1 で別の方法を選んで続行してください。
  unauthorized_client: $2 は、$1 がこのログイン方法を使うことを許可していません。$1 で別の方法を選んで続行してください。
  access_denied: $2 は、このアカウントでの $1 へのログインを拒否しました。別のアカウントか別の方法をお試しください。
  server_error: $2 で問題が発生しました。もう一度試すか、$1 で別の方法を選んで続行してください。
  temporarily_unavailable: $2 は現在利用できません。しばらくしてからもう一度試すか、$1 で別の方法を選んで続行してください。
  other: 問題が発生しました。もう一度試すか、$1 で別の方法を選んで続行してください。
crash:
  title: この画面を表示できませんでした。
  reload: 再読み込み
toolbar:
  relaxed: "FedCM Mediator: 保護の一部が緩和されています"
  noPermission: "FedCM Mediator: サイトへのアクセス権が必要です"
permission:
  granted: 必要なアクセス権は許可されています。
  missing: サイトに FedCM を提供し、その ID プロバイダと通信するために、すべてのサイトへのアクセス権が必要です。
  grant: アクセスを許可
popup:
  noSite: ウェブサイトを開くと、そのサイトのログイン状況が表示されます。
  allow: このサイトで FedCM を許可する
  asChrome: このサイトにブラウザを Chrome と伝える
  asChromeHelp: Chrome にだけ FedCM を提供するサイト向けです。そのサイトの他のログイン方法が使えなくなることがあります。
  localNetwork: このサイトにデバイスとネットワークへのアクセスを許可する
  reload: 適用するにはページを再読み込みしてください。
  private: サイトの設定はディスクに保存されるため、通常のウィンドウから変更してください。
  openPrompt: ログインダイアログを開く
  connected: 連携済みのアカウント
  noneConnected: このサイトと連携しているアカウントはありません。
  inFrame: $1 の埋め込みコンテンツ内
  remove: 削除
  removeAccount: $1 を削除
  removed: 削除しました
  undo: 元に戻す
  undoRemoval: $1 の削除を元に戻す
  lastUsed: "最終使用: $1"
  cooldown: ログインダイアログは $1 まで一時停止中です。
  autoReauthnCooldown: 自動ログインは $1 まで一時停止中です。
  notTheButton: サイト自体のログインボタンには影響しないはずです。
  lift: 一時停止を解除
  lifted: 一時停止を解除しました。
  standsAside: サイトはブラウザ内蔵の FedCM を使用し、この拡張機能は介入しません。拡張機能の設定で変更できます。
  relaxed: 開発者向けの設定により、保護の一部が緩和されています。
  options: ログと設定
  shutOut: このページでは FedCM Mediator が動作しません
  shutOutHelp: 別の機能（おそらくパスワードマネージャーのパスキー機能）が、このページのログインリクエストを代わりに処理しています。サイトの他のログイン方法を使うか、その機能をオフにして再読み込みしてください。
  lastFailure: このサイトでの前回のログインは失敗しました
  notOffered: このサイトはログインを案内できませんでした
  seeEntry: ログで詳細を見る
blame:
  provider: ID プロバイダが拒否したか、使用できない応答を返しました。プロバイダまたはサイト側での修正が必要です。
  site: このサイトのリクエストの方法に問題があります。修正できるのはサイト側だけです。
  outage: 前回の問い合わせ時、ID プロバイダは利用できませんでした。しばらくしてからもう一度試し、解決しない場合は接続を確認してください。
  localNetwork: このサイトがお使いのデバイスまたはネットワークへのアクセスを求めましたが、拒否されました。そこでご自身が ID プロバイダを運用している場合にのみ許可してください。
  proxy: このタブは独自のプロキシを使用していますが、拡張機能はそれを利用できません。アドレスを隠したままにするため、何も送信していません。サイトの別のログイン方法をご利用ください。
  signedOut: このサイトで使えるアカウントで ID プロバイダにログインしていません。プロバイダにログインしてから、もう一度お試しください。
  unanswered: 前回の問い合わせで、ID プロバイダはアカウントを返しませんでした。停止していた可能性があります。もう一度試すには、このサイトのログインボタンを使うか、プロバイダのサイトを開いてください。
  cookies: ブラウザが ID プロバイダの Cookie をブロックしているため、プロバイダはあなたがログイン済みであることを認識できません。
  paused: このサイトではログインダイアログを一時停止しています。
  turnedOff: このログインダイアログはオフに設定されています。
  unfinished: ログインが完了する前に ID プロバイダのウィンドウが閉じられました。
  extension: 拡張機能側の処理を実行できませんでした。
welcome:
  title: FedCM Mediator がインストールされました
  what: 一部のサイトでは、FedCM と呼ばれるブラウザのダイアログを通じて、すでにお持ちのアカウントでログインできます。この拡張機能は、その機能がないブラウザでも、このダイアログを表示します。
  privacy: 通信する相手は、サイトが指定した ID プロバイダだけです。拡張機能の開発元には何も送信されません。
  control: ツールバーのボタンから、サイトごとに拡張機能をオフにしたり、連携済みのアカウントを削除したりできます。
  pin: ブラウザの拡張機能メニューでボタンを固定すると、待機中のダイアログがあるときにわかります。
  notInPrivate: プライベートウィンドウやシークレットウィンドウでの実行は許可されていません。そこでも使うには、ブラウザの拡張機能一覧からこの拡張機能のページを開いて許可してください。
  choice: このブラウザには FedCM が内蔵されています。サイトでどちらを使用しますか？
  always: FedCM Mediator
  alwaysHelp: 最初に小さな通知を表示し、失敗したときは理由を説明します。ストレージアクセス（Storage Access）は自動では許可されないため、プロバイダの埋め込みコンテンツから Cookie の使用許可を求められることがあります。
  fallback: ブラウザ内蔵の FedCM
  fallbackHelp: 拡張機能は介入しません。後から拡張機能の設定で変更できます。
  developers: FedCM を使って開発していますか？失敗したログインの理由は、すべてログで確認できます。
  done: 完了
