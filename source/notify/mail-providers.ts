/** The SMTP server of a well-known mail domain. The login is the whole mail address, unless it `logsInByName`. */
export type Provider = {domains: RegExp; host: string; mode: 'ssl' | 'starttls'; logsInByName?: true};

const providers: Provider[] = [
	{domains: /^(gmail|googlemail)\.com$/, host: 'smtp.gmail.com', mode: 'starttls'},
	{domains: /^(hotmail|live)\.com(\.au)?$/, host: 'smtp-mail.outlook.com', mode: 'starttls'},
	{domains: /^(smtp\.)?outlook\.com(\.au)?$/, host: 'smtp.outlook.com', mode: 'starttls'},
	{domains: /^(smtp\.)?office365\.com$/, host: 'smtp.office365.com', mode: 'starttls'},
	{domains: /^yahoo\.(com|ca)$/, host: 'smtp.mail.yahoo.com', mode: 'ssl'},
	{domains: /^yandex\.(com|ru|ua|by|kz|uz|tr|fr)$/, host: 'smtp.yandex.ru', mode: 'ssl', logsInByName: true},
	{domains: /^gmx\.(com|net|de|at|ch|fr)$/, host: 'mail.gmx.com', mode: 'starttls'},
	{
		domains: /^fastmail\.(com|cn|co\.uk|com\.au|de|es|fm|fr|im|in|jp|mx|net|nl|org|se|to|tw|uk|us)$/,
		host: 'smtp.fastmail.com',
		mode: 'ssl',
	},
	{domains: /^zoho(mail)?\.com$/, host: 'smtp.zoho.com', mode: 'starttls'},
	{domains: /^sendgrid\.(com|net)$/, host: 'smtp.sendgrid.net', mode: 'ssl', logsInByName: true},
	{domains: /^163\.com$/, host: 'smtp.163.com', mode: 'ssl'},
	{domains: /^(qq|foxmail)\.com$/, host: 'smtp.qq.com', mode: 'starttls'},
	{domains: /^comcast\.net$/, host: 'smtp.comcast.net', mode: 'ssl'},
];

export function providerFor(domain: string): Provider | undefined {
	return providers.find(({domains}) => domains.test(domain.toLowerCase()));
}
